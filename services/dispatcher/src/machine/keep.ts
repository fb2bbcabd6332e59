import { indexOf, nodesOf, type Run, type RunNode } from "@switchyard/bus";
import type { PlanNode } from "@switchyard/pipeline";
import { childrenOf, type Place, pendingNode, rootPlace } from "./place.ts";
import type { Turn } from "./turn.ts";

interface Carried {
  node: RunNode;
  /** Nothing in it is going to run. */
  isSettled: boolean;
}

/**
 * The first state of a run that takes up where an earlier one went wrong. A stage that succeeded is kept, unless it
 * came after one that did not: a clean-up or a report must see the new result.
 */
export function keepSucceeded(earlier: Run, { plan, fromForge }: Turn): RunNode {
  const fresh = ({ key, name, pass }: RunNode, own: PlanNode): RunNode => ({
    ...pendingNode(own, fromForge, key),
    ...(pass && { name, pass }),
  });

  function carry(place: Place): Carried {
    const { node, plan: own } = place;
    // Its `if` is asked again. Had a failure skipped it, this would not be reached.
    if (node.status === "skipped") return { node: fresh(node, own), isSettled: true };
    if (node.status === "succeeded" && place.parent) return { node: kept(node, earlier.id), isSettled: true };
    if (node.kind !== "group" || own.kind === "step") return { node: fresh(node, own), isSettled: false };
    const children = new Map(childrenOf(place).map((child) => [indexOf(child.node), child]));
    const carried = new Map<number, Carried>();
    const isInTurn = own.kind === "loop" && own.strategy.kind === "while";
    for (const index of own.kind === "group" ? own.order : children.keys()) {
      const child = children.get(index);
      if (!child) continue;
      const before = own.kind === "group" ? child.plan.after : isInTurn ? [index - 1] : [];
      const isClear = before.every((each) => carried.get(each)?.isSettled !== false);
      carried.set(index, isClear ? carry(child) : { node: fresh(child.node, child.plan), isSettled: false });
    }
    const nodes = [...children.keys()].flatMap((index) => carried.get(index)?.node ?? []);
    // The children's keys hold the attempt.
    return { node: { ...fresh(node, own), attempt: node.attempt, children: nodes }, isSettled: false };
  }

  return carry(rootPlace(earlier.root, plan)).node;
}

function kept(node: RunNode, runId: string): RunNode {
  const copy = structuredClone(node);
  for (const each of nodesOf(copy))
    Object.assign(each.node, { keptFrom: each.node.keptFrom ?? runId, workspace: undefined });
  return copy;
}
