import { call, type Test } from "../family/logic.ts";
import { groupInRepository, type Workflow } from "../family/pipeline.ts";
import { delegateOf, manifestOf } from "../family/placement.ts";
import { type Budget, Scope } from "../family/scope.ts";
import { arrangeSteps, environmentOf } from "../family/step.ts";
import { at, escapeText, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { type StepSetting, translateStep } from "./step.ts";
import { filterOf } from "./when.ts";

const KEYS = [
  "kind",
  "type",
  "name",
  "trigger",
  "depends_on",
  "platform",
  "node",
  "workspace",
  "clone",
  "environment",
  "volumes",
  "services",
  "steps",
  "concurrency",
  "metadata",
  "node_selector",
  "tolerations",
  "service_account_name",
];
const IGNORED = {
  image_pull_secrets: "the executor's own pull secrets are used",
  dns_config: "pods use the cluster's DNS",
  host_aliases: 'set "extra_hosts" on the steps',
  node_name: 'choose nodes by "node_selector"',
};

export function translateWorkflow(written: Written, budget: Budget): Workflow {
  const type = written.get("type");
  const kind = type.text() ?? "docker";
  if (kind === "exec") type.warn("its commands run in the default image, and not on a runner's host");
  else if (kind !== "docker" && kind !== "kubernetes")
    type.error(`the type "${kind}" is not supported: use docker, kubernetes or exec`);
  // Drone passes over keys that it does not know, and files keep their anchors under such keys.
  written.checkKeys(KEYS, { ignored: IGNORED, unknown: "lenient" });

  const name = written.get("name").text() ?? "default";
  const platform = written.get("platform");
  platform.checkKeys(["os", "arch"], { unknown: "warning" });
  const [os, arch] = [platform.get("os").text(), platform.get("arch").text()];
  const own = { DRONE_STAGE_OS: os ?? "linux", DRONE_STAGE_ARCH: arch ?? "amd64" };
  const scope = new Scope(["drone"], new Map(Object.entries({ ...own, DRONE_STAGE_NAME: name })), budget);
  const filter = filterOf(written.get("trigger"), scope);
  const { base, checkout } = workspaceOf(written.get("workspace"), scope);
  const metadata = written.get("metadata");
  metadata.checkKeys(["namespace", "labels", "annotations"], { unknown: "warning" });
  const setting: StepSetting = {
    scope,
    inRecovery: filter.statuses.includes("failure"),
    needsImage: kind !== "exec",
    checkout,
    pod: {
      nodeSelector: manifestOf(written.get("node_selector"), scope),
      tolerations: tolerationsOf(written.get("tolerations"), scope),
      serviceAccountName: manifestOf(written.get("service_account_name"), scope),
      labels: manifestOf(metadata.get("labels"), scope),
      annotations: manifestOf(metadata.get("annotations"), scope),
    },
  };
  const stepList = written.needed("steps", "a pipeline");
  const { services, steps } = arrangeSteps(
    written
      .get("services")
      .items()
      .map((service) => translateStep(service, setting, true)),
    stepList.items().map((step) => translateStep(step, setting)),
  );
  const namespace = scope.text(metadata.get("namespace"));
  const statuses: Test = filter.statuses.includes("failure")
    ? call(filter.statuses.includes("success") ? "always" : "failure")
    : true;
  return {
    name,
    written,
    filters: [filter],
    dependsOn: written
      .get("depends_on")
      .items()
      .map((each) => ({ name: each.text() ?? "", written: each, isRequired: false })),
    status: () => statuses,
    concurrency: concurrencyOf(name, written.get("concurrency")),
    stage: {
      platform: unlessEmpty({ os: at(platform.get("os"), os), arch: at(platform.get("arch"), arch) }),
      delegate: delegateOf(written.get("node").entries(), scope),
      runtime: namespace && { kubernetes: { namespace } },
      workspace: at(written.get("workspace"), base),
      env: unlessEmpty({ ...(platform.exists ? own : {}), ...environmentOf(written.get("environment"), scope) }),
      clone: cloneOf(written.get("clone"), checkout, scope),
      volumes: unlessEmpty(
        written
          .get("volumes")
          .items()
          .map((volume) => volumeOf(volume, scope)),
      ),
      services,
      steps: at(stepList, steps),
    },
  };
}

function workspaceOf(workspace: Written, scope: Scope): { base: string; checkout?: string } {
  workspace.checkKeys(["base", "path"]);
  const [base, path] = ["base", "path"].map((key) => scope.text(workspace.get(key))?.value?.toString());
  if (!base && path?.startsWith("/")) return { base: path };
  return { base: base || "/drone/src", checkout: path?.replace(/^\/|^\.$/, "") || undefined };
}

/** Drone fetches the whole history, and merges a pull request into its target. */
function cloneOf(clone: Written, path: string | undefined, scope: Scope): Native {
  clone.checkKeys(["disable", "depth", "skip_verify", "trace"], { ignored: { retries: "a clone is tried once" } });
  if (clone.get("disable").flag()) return false;
  const [insecure, trace] = [clone.get("skip_verify").flag(), clone.get("trace").flag()];
  return { depth: scope.text(clone.get("depth")) ?? 0, strategy: "merge", path, insecure, trace };
}

function volumeOf(volume: Written, scope: Scope): Native {
  volume.checkKeys(["name", "temp", "host", "claim", "config_map"]);
  const name = at(volume.get("name"), volume.needed("name", "a volume").text());
  const source = (key: string, uses: string, names: Record<string, string>): NativeMap | undefined => {
    if (!volume.has(key)) return undefined;
    const options = volume.get(key);
    options.checkKeys(Object.keys(names), { unknown: "warning" });
    const settings = Object.entries(names).map(([own, native]) => [native, manifestOf(options.get(own), scope)]);
    return { name, uses, with: unlessEmpty(Object.fromEntries(settings)) };
  };
  return at(
    volume,
    source("host", "bind", { path: "path" }) ??
      source("claim", "claim", { name: "name" }) ??
      source("config_map", "config", { name: "name", default_mode: "mode", optional: "optional" }) ??
      source("temp", "temp", { medium: "medium", size_limit: "limit" }) ?? { name, uses: "temp" },
  );
}

function tolerationsOf(list: Written, scope: Scope): Native {
  const tolerationOf = (item: Written): NativeMap =>
    Object.fromEntries(
      item.entries().map(([key, value]) => [key.replace("_seconds", "Seconds"), manifestOf(value, scope)]),
    );
  return unlessEmpty(list.items().map((item) => at(item, tolerationOf(item))));
}

function concurrencyOf(name: string, written: Written): Workflow["concurrency"] {
  written.checkKeys(["limit"]);
  const text = written.get("limit").text();
  if (text !== undefined && !/^\d+$/.test(text)) written.get("limit").error("the limit must be a whole number");
  return Number(text) > 0 ? { written, group: groupInRepository(escapeText(name)), limit: Number(text) } : undefined;
}
