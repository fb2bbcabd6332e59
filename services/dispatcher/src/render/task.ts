import { GUARDED_POD_OPTIONS, nodesOf, type StepTask } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import { type Action, Exposure, type StepNode } from "@switchyard/pipeline";
import { formatSize } from "@switchyard/values";
import { renderAgent, renderAgentSetup, renderMcpServer } from "../agents/steps.ts";
import { isStep, lineOf, type Place, placesIn, stageOf } from "../machine/place.ts";
import { renderClone } from "./clone.ts";
import { type Rendering, renderCommand, type TaskRules, type Work } from "./command.ts";
import { type RunView, rendererAt } from "./world.ts";

type Variable = StepTask["env"][number];

export type RenderedTask = ({ task: StepTask } & Pick<Work, "cloneConnector" | "grant">) | { isNeedless: string };

/** Throws `EvaluationError` with the reason why the step cannot run. */
export function renderTask(view: RunView, place: Place<StepNode>, rules: TaskRules): RenderedTask {
  const stage = stageOf(place);
  const [settings, workspace] = [stage?.plan.kind === "group" ? stage.plan.stage : undefined, stage?.node.workspace];
  if (!stage || !settings || !workspace) throw new Error(`step ${place.node.key} is in no stage that has begun`);
  const exposure = new Exposure();
  const renderer = rendererAt(view, place, { exposure, image: "none" });
  const work = renderWork(place.plan.action, { view, place, rules, renderer, exposure });
  if ("isNeedless" in work) return work;
  const { action, container = {}, env = [], ...rest } = work;
  const isOutside = (path: string): boolean =>
    path.startsWith("~/") || (path.startsWith("/") && !`${path}/`.startsWith(`${workspace.path}/`));
  const task: StepTask = {
    runId: view.run.id,
    stepKey: place.node.key,
    attempt: place.node.attempt,
    pipeline: view.run.pipeline,
    eventId: view.event.id,
    stage: stage.node.name,
    name: place.node.name,
    trusted: view.event.trigger.trusted !== false,
    deadline: ["background", "mcp-server"].includes(action.kind) ? undefined : place.node.dueAt,
    platform: { os: workspace.demands?.os, arch: workspace.demands?.arch },
    delegate: workspace.demands?.delegate,
    workspace,
    cachedFolders: [
      ...new Set(settings.cachedPaths.flatMap((path) => ifRenderable(() => renderer.setting(path)))),
    ].filter(isOutside),
    hostnames: placesIn(stage)
      .filter(isStep)
      .filter((other) => canReach(place, other))
      .flatMap(startedHostname),
    container: "command" in place.plan.action ? container : { ...container, ...nodesWanted(stage) },
    action,
    env: env.map((variable) => checkVariable(variable, rules.variableBytes)),
    masks: [...exposure.values],
  };
  if (view.run.origin && !view.run.origin.privileged) refusePrivileges(task, view.run.origin.repo);
  return { task, ...rest };
}

/** What the executor's allow-list opens to stored pipelines is not thereby open to everyone who can push. */
function refusePrivileges({ container, workspace }: StepTask, repo: string): void {
  const shared = container.mounts?.find(({ volume }) => volume.kind !== "temp");
  const option = GUARDED_POD_OPTIONS.find((name) => container.kubernetes?.[name] !== undefined);
  const wanted = [
    container.privileged && "a privileged container",
    shared && `the volume "${shared.volume.name}"`,
    container.kubernetes?.serviceAccountName && "a service account",
    container.kubernetes?.secrets && "a Secret of the cluster",
    option && `the pod option "${option}"`,
    workspace.namespace && `the namespace "${workspace.namespace}"`,
  ].find(Boolean);
  if (wanted) throw new EvaluationError(`${wanted} needs: switchyard repos add ${repo} --privileged`);
}

/** The secrets that other steps of the run may have left in the workspace, each as a task that gives its values. */
export function otherSecrets(view: RunView, place: Place, root: Place): (() => string[])[] {
  const named = view.plan.secrets.map((text) => (): string[] => {
    const exposure = new Exposure();
    ifRenderable(() => rendererAt(view, place, { exposure, image: "none" }).text(text));
    return [...exposure.values];
  });
  const written = nodesOf(root.node)
    .filter(({ node }) => node.hasSecretOutputs)
    .map(
      ({ node }) =>
        (): string[] =>
          ifRenderable(() =>
            view.facts.outputs({ runId: node.keptFrom ?? view.run.id, stepKey: node.key, attempt: node.attempt }),
          ).flatMap(({ hidden }) => Object.values(hidden)),
    );
  return [...named, ...written];
}

function renderWork(action: Action, rendering: Rendering): Work | { isNeedless: string } {
  const { view, rules, renderer } = rendering;
  switch (action.kind) {
    case "run":
    case "background": {
      const { script, ...rest } = renderCommand(action.command, rendering);
      if (action.kind === "run") return { ...rest, action: { kind: "run", script } };
      return {
        ...rest,
        action: { kind: "background", script, hostname: action.hostname, ports: renderer.resolve(action.ports) },
      };
    }
    case "agent-setup":
      return renderAgentSetup(action, rendering);
    case "mcp-server":
      return renderMcpServer(action, rendering);
    case "agent":
      return renderAgent(action, rendering);
    case "clone": {
      const { clone, connector } = renderClone(renderer.resolve(action.clone), view, rules, action.opensStage === true);
      return { action: { kind: "clone", clone }, cloneConnector: connector };
    }
    case "cache-restore":
    case "cache-save": {
      const cache = renderer.resolve(action.cache);
      const workspace = `${stageOf(rendering.place)?.node.workspace?.path}/`;
      const paths = cache.paths.map((path) =>
        `${path}/`.startsWith(workspace) ? path.slice(workspace.length) || "." : path,
      );
      return { action: { kind: action.kind, cache: { ...cache, paths } } };
    }
    default:
      throw new Error(`a ${action.kind} step has no task`);
  }
}

function checkVariable(variable: Variable, limit: number): Variable {
  const { name, value } = variable;
  const what = name.startsWith("SWITCHYARD_VALUE_") ? "a value in the script" : `the variable ${name}`;
  if (value.includes("\0")) throw new EvaluationError(`${what} holds a NUL character, which no variable can carry`);
  // Linux counts the name, the "=" and a final NUL against its own limit of the same size.
  if (Buffer.byteLength(`${name}=${value}\0`) > limit)
    throw new EvaluationError(`${what} is larger than the limit of ${formatSize(limit)}`);
  return variable;
}

/** A stage's first pod decides where its workspace is, so a clone or a cache goes to the nodes that a step asks for. */
function nodesWanted(stage: Place): Pick<StepTask["container"], "kubernetes"> {
  for (const { action } of placesIn(stage)
    .filter(isStep)
    .map(({ plan }) => plan)) {
    const { nodeSelector, tolerations } = ("command" in action && action.command.container.kubernetes) || {};
    if (nodeSelector || tolerations) return { kubernetes: { nodeSelector, tolerations } };
  }
  return {};
}

function canReach(step: Place, service: Place): boolean {
  const owner = lineOf(service).find(({ plan }) => plan.kind === "group" && plan.ownsServices);
  return !owner || lineOf(step).some(({ node }) => node === owner.node);
}

function startedHostname({ node, plan: { action } }: Place<StepNode>): string[] {
  return action.kind === "background" && (node.status === "queued" || node.status === "running")
    ? [action.hostname]
    : [];
}

/** For a value that belongs to another step, which reports its own faults. */
function ifRenderable<T>(render: () => T): T[] {
  try {
    return [render()];
  } catch (error) {
    if (error instanceof EvaluationError) return [];
    throw error;
  }
}
