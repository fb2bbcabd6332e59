import { nodesOf, type Workspace } from "@switchyard/bus";
import { EvaluationError, toText } from "@switchyard/expression";
import { countSteps, expandMatrix, type GroupNode, type LoopNode, type StepNode } from "@switchyard/pipeline";
import { type JsonObject, stringifyJson } from "@switchyard/values";
import { finish, orFail, skip } from "./ending.ts";
import {
  attemptPrefix,
  childKey,
  isStep,
  lineOf,
  needsExecutor,
  type Place,
  pendingChildren,
  pendingNode,
  placesIn,
} from "./place.ts";
import { DEFAULT_PATIENCE_MS, type Turn } from "./turn.ts";

const DEFAULT_WORKSPACE_PATH = "/harness";
const LONGEST_NAME = 200;
const LONGEST_MESSAGE = 2000;

/** The earlier failures that a node's turn comes after. */
export interface Upstream {
  /** One among the neighbours that it waits for, as a reason to skip it. */
  near?: string;
  /** There was one there or at any level above. */
  any: boolean;
}

/** Begins or skips a node whose turn has come. */
export function admit(place: Place, upstream: Upstream, turn: Turn): void {
  const { node, plan } = place;
  if (plan.disabled) {
    skip(node, "it is disabled");
    return;
  }
  if (upstream.near && !plan.runsAfterFailure) {
    skip(node, upstream.near);
    return;
  }
  orFail(place, turn, () => {
    const renderer = turn.renderer(place, upstream.any);
    const { title, condition } = plan;
    if (title) node.name = oneLine(renderer.setting(title), LONGEST_NAME) || node.name;
    if (!condition || renderer.holds(condition)) begin(place, turn);
    else skip(node, `if: ${condition.source} is false${renderer.valuesRead(condition)}`);
  });
}

/** Begins the next attempt of a node that failed. */
export function restart(place: Place, turn: Turn): void {
  const { node, plan } = place;
  if (node.recovery) node.recovery.paused = false;
  const cleared = {
    gate: undefined,
    exitCode: undefined,
    error: undefined,
    hasOutputs: undefined,
    hasSecretOutputs: undefined,
  };
  Object.assign(node, { ...cleared, attempt: node.attempt + 1, reason: undefined });
  if (plan.kind !== "step") node.children = pendingChildren(node, plan, turn.fromForge);
  orFail(place, turn, () => begin(place, turn));
}

/** Begins a run that nobody needs to approve any more, unless it must wait for its concurrency group. */
export function launch(root: Place, turn: Turn): void {
  const reason = `waiting for its turn in the concurrency group "${turn.group}"`;
  const patience = { timeoutMs: DEFAULT_PATIENCE_MS, dueAt: turn.now + DEFAULT_PATIENCE_MS };
  if (turn.group === undefined) begin(root, turn);
  else Object.assign(root.node, { status: "queued", reason, ...patience });
}

export function begin(place: Place, turn: Turn): void {
  const { node, plan } = place;
  node.timeoutMs = turn.renderer(place).resolve(plan.timeout);
  if (plan.kind !== "step") node.maxParallel = turn.renderer(place).resolve(plan.maxParallel);
  if (plan.kind === "step") beginStep({ ...place, plan }, turn);
  else {
    if (plan.kind === "loop") beginLoop({ ...place, plan }, turn);
    else if (plan.stage) node.workspace = workspaceOf({ ...place, plan }, turn);
    if (node.status !== "skipped") Object.assign(node, { status: "running", startedAt: node.startedAt ?? turn.now });
  }
  const isUnderWay = ["queued", "running", "waiting"].includes(node.status) && !node.recovery?.paused;
  if (isUnderWay) node.dueAt = node.timeoutMs === undefined ? undefined : turn.now + node.timeoutMs;
}

function beginStep(place: Place<StepNode>, turn: Turn): void {
  const { node, plan } = place;
  const { action } = plan;
  const usual = action.kind === "approval" ? DEFAULT_PATIENCE_MS : turn.limits.stepTimeoutMs;
  // The default must not cut short what a longer timeout around the step allows.
  const around = lineOf(place)
    .slice(1)
    .find((each) => each.plan.timeout)?.node.timeoutMs;
  node.timeoutMs ??= Math.max(usual, around ?? 0);
  if (action.kind === "unrunnable") finish(place, { status: "failed", reason: action.why }, turn);
  else if (action.kind === "approval") {
    const { message = `${node.name} needs approval`, approvers } = turn.renderer(place).resolve(action);
    node.gate = {
      id: `${node.key}.${node.attempt}`,
      kind: "approval",
      message: oneLine(message, LONGEST_MESSAGE),
      approvers,
    };
    Object.assign(node, { status: "waiting", startedAt: turn.now });
  } else if (action.kind === "barrier") {
    Object.assign(node, { status: "running", startedAt: turn.now, reason: `waiting at the barrier "${action.name}"` });
  } else node.status = "queued";
}

function beginLoop(place: Place<LoopNode>, turn: Turn): void {
  const { node, plan } = place;
  const { strategy, body } = plan;
  const { matrixEntries, stepsPerRun } = turn.limits;
  const renderer = turn.renderer(place);
  const entries: JsonObject[] =
    strategy.kind === "matrix"
      ? expandMatrix(
          renderer.withoutSecrets("matrix", () => renderer.data(strategy.matrix)),
          matrixEntries,
        )
      : Array.from({ length: renderer.setting(strategy.iterations) }, () => ({}));
  if (entries.length === 0) {
    skip(node, "its strategy has no entries");
    return;
  }
  if (strategy.kind === "while") node.maxParallel = 1;

  // Implicit clones do not count, as they do not when the file is checked.
  const stepsIn = (from: Place): number =>
    placesIn(from).filter((each) => isStep(each) && !isImplicitClone(each)).length;
  const others = stepsIn(lineOf(place).at(-1) ?? place) - stepsIn(place);
  if (others + entries.length * countSteps(body, matrixEntries) > stepsPerRun) {
    throw new EvaluationError(`the run would have more than the limit of ${stepsPerRun} steps`);
  }
  const carried = node.children;
  node.children = entries.map((entry, index) => {
    const variables = stringifyJson(entry);
    // A retried run brings the passes of the earlier one.
    if (carried?.[index]?.pass?.variables === variables) return carried[index];
    const label = strategy.kind === "matrix" ? Object.values(entry).map(toText).join(", ") : String(index);
    const pass = pendingNode(body, turn.fromForge, childKey(node, index));
    // A template's or an agent's own step has the name of its use.
    for (const named of nodesOf(pass).filter((each) => each.node.name === body.name)) {
      named.node.name = `${body.name} (${oneLine(label, LONGEST_NAME)})`;
    }
    return { ...pass, pass: { variables, of: entries.length } };
  });
}

function workspaceOf(place: Place<GroupNode>, turn: Turn): Workspace {
  const { workspacePath, namespace, platform, delegate = [] } = place.plan.stage ?? {};
  const { path = DEFAULT_WORKSPACE_PATH, ...rest } = turn
    .renderer(place)
    .resolve({ path: workspacePath, namespace, demands: { ...platform, delegate } });
  const inside = placesIn(place).slice(1);
  const mayRepeat = inside.some(
    ({ plan }) => plan.kind === "loop" || plan.onFailure?.some(({ action }) => "next" in action),
  );
  const steps = inside.filter((each) => isStep(each) && needsExecutor(each.plan) && !each.plan.disabled).length;
  return { key: attemptPrefix(place.node), shared: steps > 1 || (steps > 0 && mayRepeat), path, ...rest };
}

const isImplicitClone = ({ plan }: Place): boolean =>
  plan.kind === "step" && plan.action.kind === "clone" && plan.action.implicit;

/** Event text ends up in names and messages, which are shown in tables and put into labels. */
export const oneLine = (text: string, longest: number): string =>
  text
    .slice(0, longest)
    .replace(/[\p{Cc}\p{Cs}]+/gu, " ")
    .trim();
