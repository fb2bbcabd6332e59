import type { GroupNode, PlanNode, StagePlan, StepNode } from "../plan.ts";
import { needsHarness } from "../schema/common.ts";
import { HARNESS_MACHINES, type StageDocument } from "../schema/document.ts";
import { compileApproval } from "./approval.ts";
import { compileCache } from "./cache.ts";
import { compileClone, NO_CLONE_SETTINGS } from "./clone.ts";
import { compileVolume } from "./container.ts";
import { withInputs } from "./inputs.ts";
import { bare, compileGroup, compileMember, groupOf, kindOf, unrunnable } from "./member.ts";
import { arrange } from "./order.ts";
import { compileServices } from "./services.ts";
import { ABSOLUTE_PATH, fixed, matching, oneOf } from "./settings.ts";
import type { Member, Site, StageContext, Surroundings } from "./site.ts";
import { compileStep } from "./step.ts";
import { expandTemplate } from "./template.ts";
import { compileText } from "./text.ts";

export const NO_PERMISSIONS = "steps get no forge token unless they are given one";

const ARCH = oneOf(["amd64", "arm64", "arm", "386", "ppc64le", "s390x", "riscv64"], {
  x86_64: "amd64",
  aarch64: "arm64",
});
const OS = oneOf(["linux", "windows", "darwin"], { macos: "darwin" });
const LABEL = matching('a label of letters, digits, "_", "-" and "."', /^\w[\w.-]{0,62}$/);
const NAMESPACE = matching("a Kubernetes namespace", /^[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/);

const KINDS = ["steps", "approval", "template", "group", "parallel"] as const;
const NEEDS_STEPS = ["services", "volumes", "workspace", "runtime"];

export function compileStage(document: StageDocument, site: Site, givenName?: string): Member {
  const kind = kindOf(document, KINDS, site, "a stage");
  const isGroup = kind === "group" || kind === "parallel";
  const { counts } = site.compilation;
  if (!isGroup && givenName === undefined) counts.stages += 1;
  const fallbackName = givenName ?? (isGroup ? "group" : `stage-${counts.stages}`);
  site.ignore(document, {
    "runs-on": '"platform" and "delegate" choose where a stage runs',
    permissions: NO_PERMISSIONS,
  });
  for (const key of kind && kind !== "steps" ? NEEDS_STEPS.filter((each) => each in document) : []) {
    site.in(key).error(`"${key}" has no meaning beside "${kind}"`, { atKey: true });
  }
  const withOwnInputs = document.inputs ? withInputs(document.inputs, site, "nobody", site.bindings.inputs) : site;
  return compileMember(document, withOwnInputs, { level: "stages", fallbackName }, (outer, name) => {
    const inner = outer.with({ defaults: defaultsWithin(document, outer) });
    const node = compileBody(document, inner, name);
    if (!document.outputs || node.kind !== "group") return node;
    const outputs = Object.entries(document.outputs).map(
      ([key, value]) => [key, compileText(value, inner.in("outputs", key))] as const,
    );
    return { ...node, outputs: new Map(outputs) };
  });
}

/** What a pipeline, a group of stages or the use of a template hands down to its stages. */
export function defaultsWithin(
  document: Pick<StageDocument, "clone" | "platform" | "cache" | "delegate">,
  site: Site,
): Surroundings["defaults"] {
  const { clone = NO_CLONE_SETTINGS, platform, cache, delegate } = site.around.defaults;
  const labels = site.in("delegate").each(document.delegate, (label, at) => fixed(label, at, LABEL));
  return {
    delegate: document.delegate === undefined ? delegate : labels,
    clone: compileClone(document.clone, site.in("clone"), clone),
    platform: document.platform ? { value: document.platform, site: site.in("platform") } : platform,
    cache: document.cache ? { value: document.cache, site: site.in("cache") } : cache,
  };
}

function compileBody(document: StageDocument, site: Site, name: string): PlanNode {
  if (document.steps) return compileSteps(document, site, name);
  if (document.approval) {
    const approval = compileApproval(document.approval, site.in("approval"), name);
    return { ...groupOf(name, [approval]), stage: { platform: {}, cachedPaths: [] } };
  }
  if (document.template) {
    const compileInner = (body: StageDocument, at: Site): Member => compileStage(body, at, name);
    return expandTemplate(document.template, site.in("template"), { level: "stage", name, compileBody: compileInner });
  }
  const key = document.group ? "group" : "parallel";
  const group = document[key];
  if (!group) return unrunnable(name, "the stage is empty");
  return compileGroup(group, site.in(key), { key: "stages", name, compileItem: (item, at) => compileStage(item, at) });
}

function compileSteps(document: StageDocument, outer: Site, name: string): GroupNode {
  const stage: StageContext = { volumes: new Map(), cachedPaths: [], hostnames: new Set(), stepCount: 0 };
  const site = outer.with({ stage });
  site.in("volumes").each(document.volumes, (volume, at) => {
    if (stage.volumes.has(volume.name ?? "")) at.in("name").error(`the volume "${volume.name}" is declared twice`);
    stage.volumes.set(volume.name ?? "", compileVolume(volume, at));
  });
  const { cache } = site.around.defaults;
  const { restore, save } = cache ? compileCache(cache.value, cache.site.with({ stage })) : { restore: [], save: [] };
  const first = [...cloneStep(site), ...restore, ...compileServices(document.services, site)];
  const members = site.in("steps").each(document.steps, (step, at) => compileStep(step, at));
  if (members.length === 0) site.in("steps").missing("a stage needs at least one step");
  const settings = { ...placement(document, site), cachedPaths: stage.cachedPaths };
  return { ...bare(name), kind: "group", ...arrange(members, { first, last: save }), stage: settings };
}

function cloneStep(site: Site): StepNode[] {
  const { plan, disabled } = site.around.defaults.clone ?? NO_CLONE_SETTINGS;
  return disabled
    ? []
    : [
        {
          ...bare("clone"),
          kind: "step",
          action: { kind: "clone", clone: plan, implicit: !plan.repo, opensStage: true },
        },
      ];
}

function placement({ workspace, runtime }: StageDocument, site: Site): Omit<StagePlan, "cachedPaths"> {
  const { value: platform = {}, site: platformSite = site } = site.around.defaults.platform ?? {};
  const notChosen = "nodes are chosen by os and arch";
  platformSite.ignore(platform, { variant: notChosen, version: notChosen, features: notChosen });

  if (runtime === "cloud" || runtime === "vm")
    site.in("runtime").error(`"${runtime}" is not supported: ${needsHarness(HARNESS_MACHINES)}`);
  if (runtime === "shell" || (typeof runtime === "object" && runtime.shell)) {
    site.in("runtime").warn('"shell" is ignored: the server\'s executor decides where steps run');
  }
  const kubernetes = (typeof runtime === "object" && runtime.kubernetes) || {};
  site.in("runtime", "kubernetes").ignore(kubernetes, { connector: "an executor serves one cluster" });

  if (workspace === false || (typeof workspace === "object" && workspace.disabled)) {
    site.in("workspace").warn("this is ignored: every stage has a workspace");
  }
  const [path, pathSite] =
    typeof workspace === "object" ? [workspace.path, site.in("workspace", "path")] : [workspace, site.in("workspace")];
  return {
    platform: {
      os: fixed(platform.os, platformSite.in("os"), OS),
      arch: fixed(platform.arch, platformSite.in("arch"), ARCH),
    },
    delegate: site.around.defaults.delegate,
    workspacePath: typeof path === "boolean" ? undefined : fixed(path, pathSite, ABSOLUTE_PATH),
    namespace: fixed(kubernetes.namespace, site.in("runtime", "kubernetes", "namespace"), NAMESPACE),
  };
}
