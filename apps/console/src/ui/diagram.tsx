import { Graph, layout } from "@dagrejs/dagre";
import type { ReactNode } from "react";

export interface Size {
  width: number;
  height: number;
}
export type Box = Size & { left: number; top: number };
export type Edge = [from: string, to: string];

export interface Arrangement extends Size {
  boxes: Map<string, Box>;
  lines: { edge: Edge; shape: string }[];
}

export interface Flow {
  direction: "LR" | "TB";
  /** Between boxes that follow one another, and between those that stand side by side. */
  gaps: [along: number, across: number];
}

type Point = { x: number; y: number };

/** Places boxes so that the edges between them run one way. */
export function arrange(sizes: Map<string, Size>, edges: Edge[], { direction, gaps }: Flow): Arrangement {
  // Numbers stand for the names, as dagre keeps its nodes in plain objects.
  const ids = new Map([...sizes.keys()].map((name, place) => [name, `n${place}`]));
  const idOf = (name: string): string => ids.get(name) ?? "";
  const known = edges.filter(([from, to]) => ids.has(from) && ids.has(to) && from !== to);
  const graph = new Graph().setGraph({ rankdir: direction, ranksep: gaps[0], nodesep: gaps[1], edgesep: 8 });
  for (const [name, { width, height }] of sizes) graph.setNode(idOf(name), { width, height });
  // Of two orders that are equally good, dagre takes the reverse of the one that it was given.
  for (const [from, to] of known.toReversed()) graph.setEdge(idOf(from), idOf(to), {});
  layout(graph);

  const boxOf = (name: string): Box => {
    const { x, y, width, height } = graph.node(idOf(name));
    return { left: x - width / 2, top: y - height / 2, width, height };
  };
  const isAcross = direction === "LR";
  const side = (name: string, far: 0 | 1): Point => {
    const { left, top, width, height } = boxOf(name);
    return isAcross ? { x: left + far * width, y: top + height / 2 } : { x: left + width / 2, y: top + far * height };
  };
  const lines = known.map((edge) => {
    const [from, to] = edge;
    // An edge that passes other boxes has points that lead round them.
    const { points }: { points: Point[] } = graph.edge(idOf(from), idOf(to));
    const detour = points.length > 3 ? points.slice(1, -1) : [];
    return { edge, shape: curveThrough([side(from, 1), ...detour, side(to, 0)], isAcross) };
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, lines, boxes: new Map([...sizes.keys()].map((name) => [name, boxOf(name)])) };
}

/** Boxes without edges, in their order, row by row. */
export function arrangeInGrid(sizes: Map<string, Size>, columns: number, gap: number): Arrangement {
  const width = Math.max(...[...sizes.values()].map((size) => size.width));
  const boxes = new Map<string, Box>();
  let [top, bottom] = [0, -gap];
  for (const [name, { height }] of sizes) {
    const column = boxes.size % columns;
    if (column === 0) top = bottom + gap;
    bottom = Math.max(bottom, top + height);
    boxes.set(name, { left: column * (width + gap), top, width, height });
  }
  return { width: columns * (width + gap) - gap, height: bottom, boxes, lines: [] };
}

function curveThrough(points: Point[], isAcross: boolean): string {
  return points
    .map(({ x, y }, place) => {
      const last = points[place - 1];
      if (!last) return `M${x} ${y}`;
      const [midX, midY] = [(last.x + x) / 2, (last.y + y) / 2];
      return isAcross ? `C${midX} ${last.y} ${midX} ${y} ${x} ${y}` : `C${last.x} ${midY} ${x} ${midY} ${x} ${y}`;
    })
    .join("");
}

interface DiagramProps {
  of: Arrangement;
  /** Whose edges stand out. */
  lit?: string;
  children: ReactNode;
}

/** Draws the edges. Its children place themselves by the arrangement's boxes. */
export function Diagram({ of: { width, height, lines }, lit, children }: DiagramProps): ReactNode {
  return (
    <div className="diagram" style={{ width, height }}>
      <svg width={width} height={height} aria-hidden="true">
        {lines.map(({ edge, shape }) => (
          <path key={edge.join(" ")} d={shape} className={lit && edge.includes(lit) ? "lit" : undefined} />
        ))}
      </svg>
      {children}
    </div>
  );
}
