import { type Ending, hasEnded, indexOf, nodesOf, type RunNode } from "@switchyard/bus";
import type { GroupNode, LoopNode } from "@switchyard/pipeline";
import { admit, type Upstream } from "./begin.ts";
import { finish, halt, hasFailed, isPassed, labelOf, orFail, skip } from "./ending.ts";
import { childrenOf, isStep, type Place, placesIn } from "./place.ts";
import type { Turn } from "./turn.ts";

const isBusy = (node: RunNode): boolean => node.status !== "pending" && !isPassed(node);

/** Begins all that can begin and ends all that is over, until only the outside world can move the run. */
export function settleRun(root: Place, turn: Turn): void {
  // No node ever moves back within a turn, so this sum rises with every change.
  const progress = (): number => nodesOf(root.node).reduce((sum, { node }) => sum + stageOfLife(node), 0);
  for (let before = -1, after = progress(); before !== after; before = after, after = progress()) {
    settle(root, false, turn);
    if (turn.plan.hasBarriers) openBarriers(root, turn);
  }
}

function stageOfLife({ status, ready, ending, recovery }: RunNode): number {
  if (hasEnded(status)) return 6;
  if (recovery?.paused) return 5;
  return ending ? 4 : ready ? 3 : status === "pending" ? 1 : 2;
}

function settle(place: Place, afterFailure: boolean, turn: Turn): void {
  const { node, plan } = place;
  if (plan.kind === "step" || (node.status !== "running" && !node.ending)) return;
  const children = childrenOf(place);
  if (plan.kind === "group") advanceGroup({ ...place, plan }, children, afterFailure, turn);
  else advanceLoop({ ...place, plan }, children, afterFailure, turn);

  const nodes = children.map((child) => child.node);
  if (nodes.every(({ status }) => hasEnded(status))) finish(place, endingOf(node, nodes), turn);
  else if (nodes.every(isPassed) && !node.ending) {
    // Only background steps are left. They last as long as their stage, unless a failure ends this part of it.
    const endsNow =
      node.kind === "stage" || node.isAgent || (plan.kind === "group" && plan.ownsServices) || nodes.some(hasFailed);
    if (endsNow) for (const child of children) halt(child, { status: "succeeded" }, turn);
    else Object.assign(node, { ready: true, dueAt: undefined });
  }
}

function advanceGroup({ node, plan }: Place<GroupNode>, children: Place[], afterFailure: boolean, turn: Turn): void {
  const byIndex = new Map(children.map((child) => [indexOf(child.node), child]));
  const failures = new Map<number, string | undefined>();
  const passed = new Set<number>();
  let busy = children.filter((child) => isBusy(child.node)).length;
  for (const index of plan.order) {
    const child = byIndex.get(index);
    const after = plan.children[index]?.after ?? [];
    const near = after.map((each) => failures.get(each)).find((failure) => failure !== undefined);
    const upstream: Upstream = { near, any: afterFailure || near !== undefined };
    const isNext = after.every((each) => passed.has(each));
    if (child) busy += visit(child, isNext && busy < (node.maxParallel ?? Number.POSITIVE_INFINITY), upstream, turn);
    if (isNext && (!child || isPassed(child.node))) passed.add(index);
    failures.set(index, near ?? (child && hasFailed(child.node) ? `${labelOf(child.node)} failed` : undefined));
  }
}

function advanceLoop({ node, plan }: Place<LoopNode>, children: Place[], afterFailure: boolean, turn: Turn): void {
  let busy = children.filter((child) => isBusy(child.node)).length;
  const failFast = (): void => {
    const failed = plan.failFast ? children.find((child) => hasFailed(child.node)) : undefined;
    if (!failed) return;
    for (const child of children)
      halt(child, { status: "cancelled", reason: `fail-fast: ${labelOf(failed.node)} failed` }, turn);
  };
  failFast();
  for (const [index, child] of children.entries()) {
    const hasRoom = busy < (node.maxParallel ?? Number.POSITIVE_INFINITY);
    if (hasRoom && child.node.status === "pending") askWhile(plan, children.slice(index), children[index - 1], turn);
    const hadFailed = hasFailed(child.node);
    busy += visit(child, hasRoom, { any: afterFailure }, turn);
    if (!hadFailed && hasFailed(child.node)) failFast();
  }
}

/** A `while` loop always makes its first pass. A failed pass that leads to another does not fail the loop. */
function askWhile({ strategy }: LoopNode, rest: Place[], previous: Place | undefined, turn: Turn): void {
  const [next] = rest;
  if (strategy.kind !== "while" || !previous || !next) return;
  const { condition } = strategy;
  let goesOn = false;
  orFail(next, turn, () => {
    goesOn = condition ? turn.renderer(previous, hasFailed(previous.node)).holds(condition) : !hasFailed(previous.node);
  });
  if (goesOn && hasFailed(previous.node)) previous.node.ignored = true;
  for (const { node } of goesOn ? [] : rest) if (node.status === "pending") skip(node, "the loop ended");
}

/** Moves a child as far as it goes. Gives the change in how many children are busy. */
function visit(child: Place, mayBegin: boolean, upstream: Upstream, turn: Turn): number {
  const wasBusy = isBusy(child.node);
  if (child.node.status === "pending" && mayBegin) admit(child, upstream, turn);
  settle(child, upstream.any, turn);
  return Number(isBusy(child.node)) - Number(wasBusy);
}

function endingOf(node: RunNode, children: RunNode[]): Ending {
  const failed = children.find(hasFailed);
  if (node.ending && !(failed && node.ending.status === "succeeded")) return node.ending;
  if (!failed) return { status: "succeeded" };
  node.exitCode = failed.exitCode;
  const { kind, reason = "it failed", error } = failed;
  const namesInner = kind === "stage" && reason.startsWith('step "');
  const isNamed = kind !== "group" || !/^(?:step|stage) "/.test(reason);
  return {
    status: "failed",
    error,
    reason: isNamed ? `${labelOf(failed)}${namesInner ? "," : ":"} ${reason}` : reason,
  };
}

function openBarriers(root: Place, turn: Turn): void {
  const steps = placesIn(root).filter(isStep);
  const nameOf = ({ plan }: Place): string | undefined =>
    plan.kind === "step" && plan.action.kind === "barrier" ? plan.action.name : undefined;
  const waiting = steps.filter((step) => nameOf(step) !== undefined && step.node.status === "running");
  if (waiting.length === 0) return;
  const awaited = new Set(steps.filter(({ node }) => node.status === "pending").map(nameOf));
  const free = waiting.filter((step) => !awaited.has(nameOf(step)));
  for (const step of free) finish(step, { status: "succeeded" }, turn);
  const canMove = (place: Place): boolean =>
    isStep(place) ? isBusy(place.node) && nameOf(place) === undefined : place.node.recovery?.paused === true;
  if (free.length > 0 || placesIn(root).some(canMove)) return;
  for (const step of waiting) {
    finish(
      step,
      { status: "failed", reason: `another step with the barrier "${nameOf(step)}" can never reach it` },
      turn,
    );
  }
}
