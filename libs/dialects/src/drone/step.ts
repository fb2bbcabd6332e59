import { conditionOf } from "../family/logic.ts";
import { manifestOf } from "../family/placement.ts";
import type { Scope } from "../family/scope.ts";
import {
  environmentOf,
  failureOf,
  mapOf,
  NO_DEVICES,
  NO_EFFECT,
  type Step,
  scriptOf,
  textsOf,
} from "../family/step.ts";
import { stepTest } from "../family/when.ts";
import { at, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { filterOf } from "./when.ts";

const KEYS = [
  "name",
  "image",
  "pull",
  "commands",
  "shell",
  "entrypoint",
  "command",
  "working_dir",
  "user",
  "environment",
  "settings",
  "when",
  "depends_on",
  "failure",
  "detach",
  "privileged",
  "volumes",
  "dns",
  "extra_hosts",
  "mem_limit",
  "shm_size",
  "resources",
];
const IGNORED = { ...NO_EFFECT, memswap_limit: "steps get no swap", ports: "every port can be reached" };

export interface StepSetting {
  scope: Scope;
  inRecovery: boolean;
  needsImage: boolean;
  /** The checkout's folder in the workspace. */
  checkout: string | undefined;
  /** What the pipeline sets for the pods of all its steps. */
  pod: NativeMap;
}

export function translateStep(step: Written, setting: StepSetting, isService = false): Step {
  const { scope } = setting;
  const what = isService ? "a service" : "a step";
  step.checkKeys(KEYS, { ignored: IGNORED, refused: NO_DEVICES });
  const [when, needs] = [step.get("when"), step.get("depends_on")];
  const [user, group] = scope.fixed(step.get("user")).text()?.split(":") ?? [];
  const script = scriptOf(step.get("commands"), scope);
  const dependsOn = needs.items().map((written) => ({ name: scope.fixed(written).text() ?? "", written }));
  return {
    name: scope.fixed(step.needed("name", what)).text() ?? "step",
    written: step,
    dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
    isBackground: isService || (scope.fixed(step.get("detach")).flag() ?? false),
    controls: {
      if: at(when, conditionOf(stepTest(when.exists ? [filterOf(when, scope)] : [], setting.inRecovery))),
      "on-failure": failureOf(
        step.get("failure"),
        ["always", "fail", "ignore", "fast", "fast-fail", "fail-fast"],
        scope,
      ),
    },
    run: {
      container: {
        image: setting.needsImage
          ? (scope.text(step.needed("image", what)) ?? "missing")
          : scope.text(step.get("image")),
        pull: scope.text(step.get("pull")),
        entrypoint: at(step.get("entrypoint"), textsOf(step.get("entrypoint"), scope)),
        args: at(step.get("command"), textsOf(step.get("command"), scope)),
        workdir: scope.text(step.get("working_dir")) ?? (isService && !script ? undefined : setting.checkout),
        user: at(step.get("user"), user),
        group: at(step.get("user"), group),
        privileged: scope.fixed(step.get("privileged")).flag() || undefined,
        memory: scope.text(step.get("mem_limit")),
        "shm-size": scope.text(step.get("shm_size")),
        volumes: unlessEmpty(
          step
            .get("volumes")
            .items()
            .map((mount) => mountOf(mount, scope)),
        ),
        dns: textsOf(step.get("dns"), scope),
        "extra-hosts": textsOf(step.get("extra_hosts"), scope),
        kubernetes: unlessEmpty({ ...setting.pod, resources: resourcesOf(step.get("resources"), scope) }),
      },
      shell: shellOf(step.get("shell")),
      env: unlessEmpty(environmentOf(step.get("environment"), scope)),
      with: unlessEmpty(mapOf(step.get("settings"), scope)),
      script,
    },
  };
}

function shellOf(written: Written): string | undefined {
  const shell = written.text()?.replace(/^.*\//, "");
  return shell === undefined || shell === "sh" || shell === "bash"
    ? shell
    : written.error('"shell" must be sh or bash');
}

function mountOf(mount: Written, scope: Scope): Native {
  mount.checkKeys(["name", "path"]);
  const [name, path] = [mount.needed("name", "a mount"), mount.needed("path", "a mount")];
  return at(mount, { source: at(name, scope.fixed(name).text()), target: scope.text(path) });
}

/** Drone counts processors in thousandths, and writes sizes as `500MiB`. */
function resourcesOf(resources: Written, scope: Scope): Native {
  resources.checkKeys(["requests", "limits"]);
  const amountOf = (name: string, amount: Written): Native => {
    const text = scope.fixed(amount).text() ?? "";
    if (name === "cpu" && /^\d+$/.test(text)) return at(amount, `${text}m`);
    return name === "memory"
      ? at(
          amount,
          text.replace(/ ?([KMGT])i?B$/i, (_, unit: string) => `${unit.toUpperCase()}i`),
        )
      : manifestOf(amount, scope);
  };
  const side = (key: string): Native =>
    unlessEmpty(
      Object.fromEntries(
        resources
          .get(key)
          .entries()
          .map(([name, amount]) => [name, amountOf(name, amount)]),
      ),
    );
  return unlessEmpty({ requests: side("requests"), limits: side("limits") });
}
