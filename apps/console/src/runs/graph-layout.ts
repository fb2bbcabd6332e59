import type { TreeNode } from "@switchyard/api";
import { type Arrangement, arrange, arrangeInGrid, type Edge, type Flow, type Size } from "../ui/diagram.tsx";

const STEP: Size = { width: 216, height: 34 };
const [TITLE, PADDING] = [36, 10];
const ACROSS: Flow = { direction: "LR", gaps: [48, 14] };
const DOWN: Flow = { direction: "TB", gaps: [16, 12] };
const MOST_COLUMNS = 4;

/** Without the edges that others imply: a step waits for all before it, but is drawn after the last. */
function edgesAmong({ children = [] }: TreeNode): Edge[] {
  const needsOf = new Map(children.map(({ key, needs }) => [key, needs]));
  return children.flatMap(({ key, needs }) => {
    const implied = new Set(needs.flatMap((need) => needsOf.get(need) ?? []));
    return needs.filter((need) => !implied.has(need)).map((from): Edge => [from, key]);
  });
}

const holdsStages = ({ children = [] }: TreeNode): boolean =>
  children.some((child) => child.kind === "stage" || holdsStages(child));

/** All that the layout depends on, so that a change of status costs no new one. */
export const shapeOf = (root: TreeNode): string => JSON.stringify(root, ["key", "kind", "needs", "children"]);

/** Where each node's children go, by its key. Stages run across, and a stage's steps run down. */
export function layOut(root: TreeNode): Map<string, Arrangement> {
  const arrangements = new Map<string, Arrangement>();
  function sizeOf(node: TreeNode): Size {
    if (!node.children?.length) return STEP;
    const sizes = new Map(node.children.map((child) => [child.key, sizeOf(child)]));
    const edges = edgesAmong(node);
    const columns = Math.min(MOST_COLUMNS, Math.ceil(sizes.size / (holdsStages(node) ? 3 : 6)));
    const inner =
      edges.length > 0 ? arrange(sizes, edges, holdsStages(node) ? ACROSS : DOWN) : arrangeInGrid(sizes, columns, 8);
    arrangements.set(node.key, inner);
    return { width: inner.width + 2 * PADDING, height: inner.height + TITLE + PADDING };
  }
  sizeOf(root);
  return arrangements;
}
