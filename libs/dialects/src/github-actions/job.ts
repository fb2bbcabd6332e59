import { isJsonObject, type Json } from "@switchyard/values";
import { allOf, hostOf, unconverted, withCaches } from "../hosted/stage.ts";
import { at, member, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import { Written } from "../toolkit/written.ts";
import type { JobState } from "./actions.ts";
import { conditionOf, nativeData, nativeEnv, placedText, type Scope } from "./expressions.ts";
import { addStep, controlsOf, nativeCondition } from "./steps.ts";

const JOB_KEYS = `name needs if runs-on env defaults strategy container services steps outputs timeout-minutes
  continue-on-error uses`.split(/\s+/);
const IGNORED = {
  permissions: "no token is made for a run",
  environment: "add an approval, and restrict its secrets",
  concurrency: "only a whole pipeline has a concurrency group",
};
const STATUS_FUNCTION = /\b(?:always|failure|cancelled)\(/;

/** `mayBeSkipped` tells whether a job has a condition, or waits for one that has. */
export function translateJob(
  job: Written,
  workflow: Written,
  outer: Scope,
  mayBeSkipped: (id: string) => boolean,
): Native {
  job.checkKeys(JOB_KEYS, { unknown: "warning", ignored: IGNORED });
  const strategy = job.get("strategy");
  const matrix = strategy.get("matrix");
  const scope: Scope = { ...outer, isInJob: true, steps: new Set(), matrix: matrix.exists ? matrix : undefined };
  const needs = job.get("needs").items();
  const own = conditionOf(job.get("if"), outer);
  // Natively, a stage that was skipped holds nothing back.
  const inherited = STATUS_FUNCTION.test(own ?? "")
    ? []
    : needs.flatMap((need) =>
        mayBeSkipped(need.text() ?? "") ? `${member("needs", need.text() ?? "")}.result != 'skipped'` : [],
      );

  const container = job.get("container");
  const state: JobState = {
    scope,
    image: translateContainer(container, scope),
    clone: false,
    steps: [],
    caches: [],
    preludes: new Set(),
  };
  const runs = [job, workflow].map((each) => each.get("defaults").get("run"));
  const local = withServiceHosts(job);
  for (const step of local.get("steps").items())
    addStep(step, state, { runs, shell: container.exists ? "sh" : "bash" });
  job.get("uses").ignore("convert that workflow, and copy its jobs here or make them templates");
  if (state.steps.length === 0) state.steps.push(unconverted(job));
  else if (state.image === undefined && job.get("runs-on").exists) {
    job
      .get("runs-on")
      .warn("its steps run in the default image, with bash and git; give a container to those that need more");
  }
  const outputs = job
    .get("outputs")
    .entries()
    .map(([name, value]) => [name, placedText(value, scope)]);
  const services = job
    .get("services")
    .entries()
    .map(([name, service]) => [name, translateContainer(service, scope)]);
  return at(job, {
    name: placedText(job.get("name"), scope),
    needs: unlessEmpty(needs.map((need) => at(need, need.text()))),
    if: nativeCondition(job.get("if"), allOf(...inherited, own)),
    strategy: matrix.exists ? translateStrategy(strategy, outer) : undefined,
    ...translateRunner(job.get("runs-on")),
    ...controlsOf(local, scope),
    clone: state.clone,
    services: unlessEmpty(Object.fromEntries(services)),
    ...withCaches(state.steps, state.caches),
    outputs: unlessEmpty(Object.fromEntries(outputs)),
  });
}

function translateStrategy(strategy: Written, scope: Scope): Native {
  strategy.checkKeys(["matrix", "fail-fast", "max-parallel"], { unknown: "warning" });
  const failFast = strategy.get("fail-fast");
  const isFlag = /^(?:true|false)$/.test(failFast.text() ?? "true");
  if (!isFlag) failFast.ignore("it must be true or false");
  return at(strategy, {
    "fail-fast": !isFlag || failFast.flag() !== false || undefined,
    "max-parallel": nativeData(strategy.get("max-parallel"), scope) ?? undefined,
    matrix: nativeData(strategy.get("matrix"), scope),
  });
}

function translateRunner(runner: Written): NativeMap {
  runner.get("group").ignore("executors are chosen by their labels");
  const labels = (runner.isMap ? runner.get("labels") : runner).items().map((label) => label.text() ?? "");
  if (labels.some((label) => /\$\{\{|^windows|^macos/i.test(label)))
    return runner.warn("the job runs on Linux, whatever this says") ?? {};
  const isArm = labels.some((label) => /(?:^|-)arm(?:64)?$/i.test(label));
  const own = labels.filter((label) => !/^(?:ubuntu-.*|self-hosted|linux|x64|arm64)$/i.test(label));
  return { platform: isArm ? { arch: "arm64" } : undefined, delegate: at(runner, unlessEmpty(own)) };
}

const portsOf = (service: Written): { outer: string; inner: string }[] =>
  service
    .get("ports")
    .items()
    .flatMap((port) => {
      const [, outer, inner] = /^(?:(\d+):)?(\d+)(?:\/tcp)?$/.exec(port.text() ?? "") ?? [];
      return inner
        ? { outer: outer ?? inner, inner }
        : (port.warn("only a TCP port that is written out is waited for") ?? []);
    });

function translateContainer(container: Written, scope: Scope): Native {
  if (!container.isMap) return placedText(container, scope);
  const ignored = { options: "a service is ready when its ports accept connections" };
  container.checkKeys(["image", "env", "ports", "credentials"], { unknown: "warning", ignored });
  return {
    image: placedText(container.needed("image", "a container"), scope),
    credentials: nativeEnv(container.get("credentials"), scope),
    ports: unlessEmpty(portsOf(container).map(({ inner }) => Number(inner))),
    env: nativeEnv(container.get("env"), scope),
  };
}

/** A service is reached by its name here, and not on a port of `localhost`. */
function withServiceHosts(job: Written): Written {
  const hosts = new Map<string, string>();
  for (const [name, service] of job.get("container").exists ? [] : job.get("services").entries()) {
    service.warn(`it is reached as "${hostOf(name)}"; localhost was replaced where its port follows`, { atKey: true });
    for (const { outer, inner } of portsOf(service)) hosts.set(outer, `${hostOf(name)}:${inner}`);
  }
  if (hosts.size === 0) return job;
  const replaced = (value: Json): Json => {
    if (Array.isArray(value)) return value.map(replaced);
    if (isJsonObject(value))
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, replaced(item)]));
    if (typeof value !== "string") return value;
    return value.replace(/\b(?:localhost|127\.0\.0\.1):(\d+)/g, (whole, port) => hosts.get(port) ?? whole);
  };
  return new Written(replaced(job.value ?? null), job.origin, job.path);
}
