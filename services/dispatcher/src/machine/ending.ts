import { type Ending, hasEnded, nodesOf, type RunNode } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import type { FailureAction } from "@switchyard/pipeline";
import { childrenOf, isStep, lineOf, needsExecutor, type Place } from "./place.ts";
import { DEFAULT_PATIENCE_MS, type Turn } from "./turn.ts";

/** How long an executor has to confirm a stop. */
export const STOP_PATIENCE_MS = 90_000;
const LONGEST_DEFAULT_INTERVAL_MS = 60_000;

export const hasFailed = ({ status, ignored }: RunNode): boolean => status === "failed" && !ignored;

/** Whether what comes after it may begin. */
export const isPassed = (node: RunNode): boolean => hasEnded(node.status) || (node.ready === true && !node.ending);

export const labelOf = ({ kind, name, key }: RunNode): string => (key === "run" ? "the run" : `${kind} "${name}"`);

export function skip(node: RunNode, reason: string): void {
  for (const each of nodesOf(node)) Object.assign(each.node, { status: "skipped", reason });
}

/** Ends a node in which nothing runs any more, unless `on-failure` has something else in mind. */
export function finish(place: Place, ending: Ending, turn: Turn): void {
  const { node, parent } = place;
  Object.assign(node, {
    reason: ending.reason,
    error: ending.error,
    ending: undefined,
    ready: undefined,
    gate: undefined,
  });
  const isHaltedFromAbove = parent && lineOf(parent).some((each) => each.node.ending);
  if (ending.status === "failed" && !isHaltedFromAbove) recover(place, turn);
  else close(node, ending.status, turn);
}

/** Runs `work`, and fails the node if one of its expressions cannot be evaluated. */
export function orFail(place: Place, turn: Turn, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    for (const child of place.node.children ?? [])
      skip(child, `${labelOf(place.node)} could not begin: ${error.message}`);
    finish(place, { status: "failed", reason: error.message }, turn);
  }
}

/** Tells a node to stop. It ends with `ending` once its executors have confirmed. */
export function halt(place: Place, ending: Ending, turn: Turn, isPassedDown = false): void {
  const { node } = place;
  if (hasEnded(node.status) || node.ending) return;
  if (node.status === "pending") {
    skip(node, ending.reason ?? "it was stopped");
    return;
  }
  if (node.recovery?.paused || (isStep(place) && !needsExecutor(place.plan))) {
    if (node.recovery) node.recovery.paused = false;
    finish(place, ending, turn);
    return;
  }
  Object.assign(node, { ending, gate: undefined, dueAt: isStep(place) ? turn.now + STOP_PATIENCE_MS : undefined });
  const reason = ending.error === "timeout" && !isPassedDown ? `${labelOf(node)} ${ending.reason}` : ending.reason;
  // Only a timeout is a fault of the steps that it cuts short.
  const inner: Ending =
    ending.status === "failed" && ending.error !== "timeout" ? { status: "cancelled", reason } : { ...ending, reason };
  for (const child of childrenOf(place)) halt(child, child.node.ready ? { status: "succeeded" } : inner, turn, true);
}

/** Follows `on-failure` from where it has got to. The node's `reason`, `error` and `exitCode` describe the failure. */
export function recover(place: Place, turn: Turn): void {
  try {
    follow(place, turn);
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    place.node.reason = `${place.node.reason}; on-failure: ${error.message}`;
    close(place.node, "failed", turn);
  }
}

export function close(node: RunNode, status: Ending["status"], { now }: Turn): void {
  Object.assign(node, { status, endedAt: now, dueAt: undefined, recovery: undefined, gate: undefined });
}

function follow(place: Place, turn: Turn): void {
  const { node } = place;
  const { depth, retries } = node.recovery ?? { depth: 0, retries: 0 };
  const action = actionAt(place, depth);
  if (action.kind === "retry") {
    const { attempts, intervals } = turn
      .renderer(place)
      .resolve({ attempts: action.attempts, intervals: action.intervals });
    const isSpent = retries >= attempts;
    node.recovery = isSpent
      ? { depth: depth + 1, retries: 0, paused: false }
      : { depth, retries: retries + 1, paused: true };
    if (isSpent) {
      follow(place, turn);
      return;
    }
    const interval =
      intervals[retries] ?? intervals.at(-1) ?? Math.min(LONGEST_DEFAULT_INTERVAL_MS, 1000 * 2 ** retries);
    Object.assign(node, { status: "queued", gate: undefined, dueAt: turn.now + interval });
  } else if (action.kind === "manual-intervention") {
    const patience = turn.renderer(place).resolve(action.timeout) ?? DEFAULT_PATIENCE_MS;
    const message = `${labelOf(node)} failed (${node.reason}): approve to go on, reject to fail, or retry`;
    node.gate = { id: `${node.key}.${node.attempt}.${depth}`, kind: "intervention", message };
    Object.assign(node, { status: "waiting", dueAt: turn.now + patience, recovery: { depth, retries, paused: true } });
  } else {
    if (action.kind === "ignore") node.ignored = true;
    close(node, action.kind === "success" ? "succeeded" : "failed", turn);
    const root = lineOf(place).at(-1);
    if (action.kind === "abort" && root)
      halt(root, { status: "failed", reason: `aborted by ${labelOf(node)}: ${node.reason}` }, turn);
  }
}

function actionAt({ node, plan }: Place, depth: number): FailureAction {
  const rule = plan.onFailure?.find(
    ({ errors, exitCodes }) =>
      errors.includes("all") || errors.includes(node.error ?? "unknown") || exitCodes.includes(node.exitCode ?? 0),
  );
  let action: FailureAction = rule?.action ?? { kind: "fail" };
  for (let level = 0; level < depth && "next" in action; level += 1) action = action.next;
  return action;
}
