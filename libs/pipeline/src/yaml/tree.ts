import { type Json, numberFromText } from "@switchyard/values";
import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar } from "yaml";

export const MAX_DEPTH = 100;
export const TOO_DEEP = `nested deeper than the limit of ${MAX_DEPTH} levels`;

/** A YAML value with its offsets in the file. Aliases share their anchor's node, so `size` and `count` can far exceed the file's. */
export type Tree = { start: number; end: number; size: number; count: number; depth: number } & (
  | { kind: "scalar"; value: Json }
  | { kind: "list"; items: Tree[] }
  | { kind: "map"; entries: Map<string, { keyStart: number; tree: Tree }> }
);

type MapTree = Extract<Tree, { kind: "map" }>;

export class TreeError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** How many characters and values a tree may stand for, and what to say of more values. */
export type Room = Pick<Tree, "size" | "count"> & { tooMany: string };

export interface TreeOptions {
  /** In a list, the item `<<: *other` stands for the items of another list. */
  mergesLists?: boolean;
}

/** Resolves aliases and merges. Throws `TreeError` past a limit; lesser faults go to `complain`. */
export class TreeBuilder {
  private readonly anchors = new Map<string, Tree>();

  constructor(
    private readonly room: Room,
    private readonly complain: (offset: number, message: string) => void,
    private readonly options: TreeOptions,
  ) {}

  build(node: ParsedNode | null, offset: number, depth = 0): Tree {
    const [start = offset, end = offset] = node?.range ?? [];
    // The shared fields are repeated below, as a spread is slow for so many nodes.
    let tree: Tree = { start, end, size: 1, count: 1, depth: 0, kind: "scalar", value: null };
    if (depth > MAX_DEPTH) throw new TreeError(TOO_DEEP, start);
    if (isAlias(node)) {
      const anchored = this.anchors.get(node.source);
      if (!anchored)
        this.complain(start, `no anchor "&${node.source}" ends before here; quote text that starts with "*"`);
      else if (depth + anchored.depth > MAX_DEPTH) return this.build(null, start, depth + anchored.depth);
      return anchored ?? tree;
    }
    if (isScalar(node))
      tree = {
        start,
        end,
        size: 1 + end - start,
        count: weightOf(node),
        depth: 0,
        kind: "scalar",
        value: scalarValue(node),
      };
    else if (isSeq(node)) {
      tree = { start, end, size: 1, count: 1, depth: 0, kind: "list", items: [] };
      for (const item of node.items) {
        for (const child of this.itemsFor(item, start, depth + 1)) tree.items.push(this.adopt(tree, child));
      }
    } else if (isMap(node)) {
      tree = { start, end, size: 1, count: 1, depth: 0, kind: "map", entries: new Map() };
      const written = new Set<string>();
      for (const { key, value } of node.items) {
        const keyStart = key?.range[0] ?? start;
        const child = this.adopt(tree, this.build(value, keyStart, depth + 1));
        if (!isScalar(key)) this.complain(keyStart, 'a key must be plain text; quote a value that holds "{{"');
        // zod passes over this key, so its value would go unchecked.
        else if (key.source === "__proto__") this.complain(keyStart, '"__proto__" cannot be a key');
        else if (key.source === "<<") this.merge(tree, child);
        else if (written.has(key.source)) this.complain(keyStart, `"${key.source}" is given twice; keep one of them`);
        else {
          written.add(key.source);
          tree.entries.set(key.source, { keyStart, tree: child });
        }
      }
    }
    if (node?.anchor) this.anchors.set(node.anchor, tree);
    return tree;
  }

  private itemsFor(item: ParsedNode, offset: number, depth: number): Tree[] {
    const [only, second] = this.options.mergesLists && isMap(item) ? item.items : [];
    if (!only || second || !isScalar(only.key) || only.key.source !== "<<") return [this.build(item, offset, depth)];
    const aliases = isSeq(only.value) ? only.value.items : [only.value];
    const namesList = (each: ParsedNode | null): boolean =>
      isAlias(each) && this.anchors.get(each.source)?.kind === "list";
    if (!aliases.every(namesList)) return [this.build(item, offset, depth)];
    const merged = this.build(only.value, offset, depth);
    const itemsOf = (list: Tree): Tree[] => (list.kind === "list" ? list.items : []);
    return (isSeq(only.value) ? itemsOf(merged) : [merged]).flatMap(itemsOf);
  }

  private adopt(parent: Tree, child: Tree): Tree {
    parent.size += child.size;
    parent.count += child.count;
    parent.depth = Math.max(parent.depth, child.depth + 1);
    if (parent.size > this.room.size) throw new TreeError("aliases expand this file past the size limit", parent.start);
    if (parent.count > this.room.count) throw new TreeError(this.room.tooMany, parent.start);
    return child;
  }

  private merge(into: MapTree, source: Tree): void {
    for (const each of source.kind === "list" ? source.items : [source]) {
      if (each.kind !== "map") this.complain(each.start, '"<<" merges a map, or a list of maps');
      else for (const [key, entry] of each.entries) if (!into.entries.has(key)) into.entries.set(key, entry);
    }
  }
}

export function toJson(tree: Tree): Json {
  if (tree.kind === "scalar") return tree.value;
  if (tree.kind === "list") return tree.items.map(toJson);
  return Object.fromEntries([...tree.entries].map(([key, entry]) => [key, toJson(entry.tree)]));
}

/** An expression in a text counts like a value of its own. */
const weightOf = ({ source }: Scalar.Parsed): number => 1 + (source.match(/<\+|\$\{/g)?.length ?? 0);

/** A number keeps its spelling. One that JSON cannot spell, such as `0755`, stays text. */
function scalarValue({ value, source }: Scalar.Parsed): Json {
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  return numberFromText(source) ?? source;
}
