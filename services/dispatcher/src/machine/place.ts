import { indexOf, type RunNode } from "@switchyard/bus";
import type { Plan, PlanNode, StepNode } from "@switchyard/pipeline";

const ROOT_KEY = "run";

/** A node of a run, with the part of the plan that it follows. */
export interface Place<Kind extends PlanNode = PlanNode> {
  node: RunNode;
  plan: Kind;
  parent?: Place;
}

export const isStep = (place: Place): place is Place<StepNode> => place.plan.kind === "step";

export const rootPlace = (node: RunNode, plan: Plan): Place => ({ node, plan: plan.root });

/** Differs for each attempt, so that the steps and the workspace of a retried stage are new ones. */
export const attemptPrefix = ({ key, attempt }: RunNode): string => (attempt > 1 ? `${key}r${attempt}` : key);

export const childKey = (parent: RunNode, index: number): string =>
  parent.key === ROOT_KEY ? String(index) : `${attemptPrefix(parent)}-${index}`;

export function childrenOf(parent: Place): Place[] {
  const { node, plan } = parent;
  const places: Place[] = [];
  if (plan.kind === "step") return places;
  for (const child of node.children ?? []) {
    const own = plan.kind === "loop" ? plan.body : plan.children[indexOf(child)];
    if (own) places.push({ node: child, plan: own, parent });
  }
  return places;
}

/** The place and all inside it, parents first. */
export function placesIn(place: Place, found: Place[] = []): Place[] {
  found.push(place);
  for (const child of childrenOf(place)) placesIn(child, found);
  return found;
}

/** The place itself first, the root last. */
export const lineOf = (place: Place): Place[] => [place, ...(place.parent ? lineOf(place.parent) : [])];

export const stageOf = (place: Place): Place | undefined => lineOf(place).find(({ node }) => node.kind === "stage");

export function findPlace(root: Place, key: string): Place | undefined {
  if (root.node.key === key) return root;
  const leadsThere = ({ node }: Place): boolean => node.key === key || key.startsWith(`${attemptPrefix(node)}-`);
  const next = childrenOf(root).find(leadsThere);
  return next && findPlace(next, key);
}

/** The state of a part that has not begun. Until it begins, a loop shows one pass. */
export function pendingNode(plan: PlanNode, fromForge: boolean, key: string = ROOT_KEY): RunNode {
  const kind = plan.kind === "step" ? "step" : plan.kind === "group" && plan.stage ? "stage" : "group";
  const node: RunNode = { key, kind, name: plan.name, status: "pending", attempt: 1 };
  if (plan.kind === "group" && plan.isAgent) node.isAgent = true;
  if (plan.kind !== "step") node.children = pendingChildren(node, plan, fromForge);
  return node;
}

export function pendingChildren(node: RunNode, plan: Exclude<PlanNode, StepNode>, fromForge: boolean): RunNode[] {
  return (plan.kind === "loop" ? [plan.body] : plan.children).flatMap((child, index) => {
    const isNeedless = child.kind === "step" && child.action.kind === "clone" && child.action.implicit && !fromForge;
    return isNeedless ? [] : [pendingNode(child, fromForge, childKey(node, index))];
  });
}

/** Whether an executor runs this step, as opposed to a person or the run itself ending it. */
export const needsExecutor = ({ action }: StepNode): boolean =>
  !["approval", "barrier", "unrunnable"].includes(action.kind);
