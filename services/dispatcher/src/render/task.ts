import { nodesOf, type StepAction, type StepContainer, type StepTask } from "@switchyard/bus";
import { EvaluationError, isNumber, toText } from "@switchyard/expression";
import {
  type Action,
  allEnv,
  type Command,
  Exposure,
  type Renderer,
  type StepNode,
  type Variable,
} from "@switchyard/pipeline";
import { formatSize, type Json, stringifyJson } from "@switchyard/values";
import { isStep, type Place, placesIn, stageOf } from "../machine/place.ts";
import { builtInVariables } from "./built-ins.ts";
import { type CloneRules, renderClone } from "./clone.ts";
import { credentialFor, type RunView, rendererAt } from "./world.ts";

/** Only the backend knows the real path. */
const SET_BY_BACKEND = ["HARNESS_WORKSPACE", "DRONE_WORKSPACE"];
/** A built-in variable is a convenience: one that an event made unusable is left out, and fails no step. */
const LONGEST_BUILT_IN = 4096;

export interface TaskRules extends CloneRules {
  defaultImage: string | undefined;
  variableBytes: number;
}

export interface RenderedTask {
  task: StepTask;
  /** The fields of the connector whose credentials a clone needs. Making them can take a call to the forge. */
  cloneConnector?: Record<string, string>;
}

interface Work {
  action: StepAction;
  container?: StepContainer;
  env?: Variable[];
  cloneConnector?: Record<string, string>;
}

/** Throws `EvaluationError` with the reason why the step cannot run. */
export function renderTask(view: RunView, place: Place<StepNode>, rules: TaskRules): RenderedTask {
  const stage = stageOf(place);
  const [settings, workspace] = [stage?.plan.kind === "group" ? stage.plan.stage : undefined, stage?.node.workspace];
  if (!stage || !settings || !workspace) throw new Error(`step ${place.node.key} is in no stage that has begun`);
  const exposure = new Exposure();
  const renderer = rendererAt(view, place, { exposure, image: "none" });
  const {
    action,
    container = {},
    env = [],
    cloneConnector,
  } = renderWork(place.plan.action, { view, place, rules, renderer, exposure });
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
    deadline: action.kind === "background" ? undefined : place.node.dueAt,
    platform: { os: workspace.demands?.os, arch: workspace.demands?.arch },
    delegate: workspace.demands?.delegate,
    workspace,
    cachedFolders: [
      ...new Set(settings.cachedPaths.flatMap((path) => ifRenderable(() => renderer.setting(path)))),
    ].filter(isOutside),
    hostnames: [...placesIn(stage)].filter(isStep).flatMap(startedHostname),
    container,
    action,
    env: env.map((variable) => checkVariable(variable, rules.variableBytes)),
    masks: [...exposure.values],
  };
  return { task, cloneConnector };
}

/** The secrets that other steps of the run may have left in the workspace, each as a task that gives its values. */
export function otherSecrets(view: RunView, place: Place, root: Place): (() => string[])[] {
  const named = view.plan.secrets.map((text) => (): string[] => {
    const exposure = new Exposure();
    ifRenderable(() => rendererAt(view, place, { exposure, image: "none" }).text(text));
    return [...exposure.values];
  });
  const written = [...nodesOf(root.node)]
    .filter(({ node }) => node.hasSecretOutputs)
    .map(
      ({ node }) =>
        (): string[] =>
          ifRenderable(() =>
            view.facts.outputs({ runId: view.run.id, stepKey: node.key, attempt: node.attempt }),
          ).flatMap(({ hidden }) => Object.values(hidden)),
    );
  return [...named, ...written];
}

interface Rendering {
  view: RunView;
  place: Place;
  rules: TaskRules;
  renderer: Renderer;
  exposure: Exposure;
}

function renderWork(action: Action, rendering: Rendering): Work {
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
    case "clone": {
      const { clone, connector } = renderClone(renderer.resolve(action.clone), view, rules);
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

function renderCommand(
  command: Command,
  { view, place, rules, renderer: own, exposure }: Rendering,
): Omit<Work, "action"> & Pick<Extract<StepAction, { kind: "run" }>, "script"> {
  const { connector, ...container } = own.resolve(command.container);
  if (connector !== undefined) container.registry = registryLogin(view, connector);
  if (container.registry) exposure.note(container.registry.password);

  const renderer = rendererAt(view, place, {
    exposure,
    image: { name: container.image ?? rules.defaultImage ?? "default" },
  });
  const env = new Map<string, Variable>();
  const set = (name: string, render: () => string): void => void env.set(name, { name, ...exposure.watch(render) });
  for (const [name, value] of Object.entries(builtInVariables(view, place))) {
    const isUsable = value !== undefined && value.length <= LONGEST_BUILT_IN && !value.includes("\0");
    if (isUsable && !SET_BY_BACKEND.includes(name)) set(name, () => value);
  }
  for (const [name, data] of command.settings) set(name, () => settingText(renderer.data(data)));
  for (const [name, text] of allEnv(command.env)) set(name, () => renderer.text(text));
  const script = command.script && renderer.script(command.script);
  return {
    container,
    env: [...env.values(), ...(script?.variables ?? [])],
    script: script && { shell: script.shell, text: script.text },
  };
}

function registryLogin(view: RunView, name: string): StepContainer["registry"] {
  const { open, hidden } = credentialFor(view, "connector", name, { image: "none" });
  const password = hidden.password ?? hidden.token;
  return password === undefined ? undefined : { username: open.username ?? "token", password };
}

/** As Drone's plugins expect: scalars as text, a list of scalars joined by commas, anything else as JSON. */
function settingText(value: Json): string {
  const isScalar = (item: Json): boolean => typeof item !== "object" || item === null || isNumber(item);
  if (isScalar(value)) return toText(value);
  return Array.isArray(value) && value.every(isScalar) ? value.map(toText).join(",") : stringifyJson(value);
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
