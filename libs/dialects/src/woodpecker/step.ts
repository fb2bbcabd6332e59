import { posix } from "node:path";
import { conditionOf, expressionOf } from "../family/logic.ts";
import type { Scope } from "../family/scope.ts";
import {
  dataOf,
  environmentOf,
  failureOf,
  mapOf,
  NO_DEVICES,
  NO_EFFECT,
  type Step,
  scriptOf,
  secretOf,
  textsOf,
} from "../family/step.ts";
import { stepTest } from "../family/when.ts";
import { at, embed, escapeText, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { backendOptionsOf } from "./backend-options.ts";
import { filtersOf, type Setting } from "./when.ts";

export const STEP_KEYS = [
  "name",
  "image",
  "pull",
  "commands",
  "entrypoint",
  "directory",
  "environment",
  "settings",
  "secrets",
  "when",
  "depends_on",
  "group",
  "failure",
  "detach",
  "ports",
  "privileged",
  "volumes",
  "tmpfs",
  "dns",
  "extra_hosts",
  "backend_options",
];
const IGNORED = { ...NO_EFFECT, labels: "the steps of a workflow share one pool, so set it on the workflow" };

export interface StepSetting extends Setting {
  inRecovery: boolean;
  /** The form before version 1, where a plugin's settings may stand beside its image. */
  isOldForm: boolean;
  /** The checkout's folder in the workspace. */
  checkout: string;
  matrixNames: string[];
  /** The stage's volumes by name, which steps add to. */
  volumes: Map<string, Native>;
}

/** Steps, services and clone steps are a map by name or a list. */
export function namedItems(list: Written, what: string, scope: Scope): [string, Written][] {
  if (!list.isList) return list.entries().map(([key, item]) => [scope.fixed(item.get("name")).text() ?? key, item]);
  return list.items().map((item, index) => {
    const name = what === "service" ? item.needed("name", "a service in a list") : item.get("name");
    return [scope.fixed(name).text() ?? `${what}-${index}`, item];
  });
}

export function dependenciesOf(written: Written, scope: Scope): Step["dependsOn"] {
  if (!written.exists) return undefined;
  return written.items().map((item) => {
    if (item.isMap) item.checkKeys(["name", "optional"]);
    const name = item.isMap ? item.needed("name", "a dependency") : item;
    return { name: scope.fixed(name).text() ?? "", written: name, isOptional: item.get("optional").flag() };
  });
}

export function translateStep(name: string, step: Written, setting: StepSetting, isService = false): Step {
  const { scope, isOldForm } = setting;
  const known = [...STEP_KEYS, ...Object.keys({ ...IGNORED, ...NO_DEVICES })];
  const beside = isOldForm && !step.has("commands") ? step.entries().filter(([key]) => !known.includes(key)) : [];
  step.checkKeys([...STEP_KEYS, ...beside.map(([key]) => key)], { ignored: IGNORED, refused: NO_DEVICES });
  const ownCode = ["commands", "entrypoint", ...(isOldForm ? [] : ["environment"])].filter(
    (key) => step.get(key).exists,
  );
  for (const key of step.get("settings").exists ? ownCode : [])
    step.get(key).error(`a plugin cannot have "${key}" beside its "settings"`, { atKey: true });

  const isBackground = isService || (scope.fixed(step.get("detach")).flag() ?? false);
  const script = scriptOf(step.get("commands"), scope);
  const entrypoint = step
    .get("entrypoint")
    .items()
    .filter((word) => word.text());
  const shell = script && entrypoint.some((word) => /\bbash\b/.test(word.text() ?? "")) ? "bash" : undefined;
  if (script && entrypoint.length > 0) step.get("entrypoint").ignore(`the commands run in ${shell ?? "sh"}`);
  const when = step.get("when");
  const settings = {
    ...Object.fromEntries(beside.map(([key, value]) => [key, dataOf(value, scope)])),
    ...mapOf(step.get("settings"), scope),
  };
  return {
    name,
    written: step,
    dependsOn: dependenciesOf(step.get("depends_on"), scope),
    group: step.get("group").text(),
    isBackground,
    controls: {
      if: at(when, conditionOf(stepTest(filtersOf(when, setting, step.get("environment")), setting.inRecovery))),
      "on-failure": failureOf(step.get("failure"), ["fail", "ignore", "cancel"], scope),
    },
    run: {
      container: {
        image: scope.text(step.needed("image", isService ? "a service" : "a step")) ?? "missing",
        pull: scope.fixed(step.get("pull")).flag() ? "always" : undefined,
        entrypoint: script ? undefined : unlessEmpty(entrypoint.map((word) => scope.text(word))),
        workdir: workdirOf(step.get("directory"), isService && !script ? "" : setting.checkout, scope),
        privileged: scope.fixed(step.get("privileged")).flag() || undefined,
        ports: portsOf(step.get("ports"), isBackground, scope),
        volumes: unlessEmpty(mountsOf(step, setting)),
        dns: textsOf(step.get("dns"), scope),
        "extra-hosts": textsOf(step.get("extra_hosts"), scope),
        ...backendOptionsOf(step.get("backend_options"), scope),
      },
      shell,
      env: unlessEmpty({
        ...(isBackground || ownCode.length > 0 ? matrixVariables(setting) : {}),
        ...environmentOf(step.get("environment"), scope),
        ...listedSecrets(step.get("secrets"), scope),
      }),
      with: unlessEmpty(settings),
      script,
    },
  };
}

function matrixVariables({ scope, matrixNames }: StepSetting): NativeMap {
  const terms = matrixNames
    .filter((name) => /^[A-Za-z_][\w.-]*$/.test(name))
    .map((name) => [name, scope.own.get(name) ?? ""] as const);
  return Object.fromEntries(
    terms.map(([name, term]) => [name, typeof term === "string" ? escapeText(term) : embed(expressionOf(term))]),
  );
}

function listedSecrets(secrets: Written, scope: Scope): NativeMap {
  const pairs = secrets.items().map((item) => {
    if (item.isMap) item.checkKeys(["source", "target"]);
    const [source, target] = item.isMap
      ? [item.needed("source", "a secret"), item.needed("target", "a secret")]
      : [item, item];
    return [scope.fixed(target).text()?.toUpperCase() ?? "MISSING", secretOf(source, scope)];
  });
  return Object.fromEntries(pairs);
}

function workdirOf(directory: Written, checkout: string, scope: Scope): Native {
  const own = scope.text(directory)?.value;
  if (typeof own !== "string") return checkout || undefined;
  return at(directory, own.startsWith("/") || !checkout ? own : `${checkout}/${own}`);
}

function portsOf(ports: Written, isBackground: boolean, scope: Scope): Native {
  if (!isBackground) return void ports.ignore("only a service or a detached step can be reached");
  // Every port can be reached. Those of TCP also tell when it is ready.
  return unlessEmpty(
    ports.items().map((port) => (/\/(?:udp|sctp)$/i.test(port.text() ?? "") ? undefined : scope.text(port))),
  );
}

/** A path is the host's, and a name is a claim or a Docker volume. */
function mountsOf(step: Written, { scope, volumes }: StepSetting): Native[] {
  const mount = (item: Written, source: string, target: string, volume: NativeMap): Native => {
    const name = source.replaceAll(":", "-");
    volumes.set(name, volumes.get(name) ?? at(item, { name, ...volume }));
    return at(item, `${name}:${escapeText(target)}`);
  };
  const shared = step
    .get("volumes")
    .items()
    .map((item) => {
      const [source, target, mode] = scope.fixed(item).text()?.split(":") ?? [];
      if (!source) return undefined;
      if (!target) return item.error('a volume is "SOURCE:/target"');
      if (mode && mode !== "rw") item.warn(`"${mode}" is ignored: a volume is mounted for reading and writing`);
      const kind = posix.isAbsolute(source)
        ? { uses: "bind", with: { path: source } }
        : { uses: "claim", with: { name: source } };
      return mount(item, source, target, kind);
    });
  const inMemory = step
    .get("tmpfs")
    .items()
    .map((item) => {
      const [target, options = ""] = scope.fixed(item).text()?.split(":") ?? [];
      if (options.replace(/size=\w+,?/, "")) item.warn('of its options, only "size" has an effect');
      const limit = /size=(\w+)/.exec(options)?.[1];
      return (
        target && mount(item, `tmpfs-${volumes.size + 1}`, target, { uses: "temp", with: { medium: "memory", limit } })
      );
    });
  return [...shared, ...inMemory];
}
