import { formatSize, type Json } from "@switchyard/values";
import { LineCounter, parseAllDocuments, type YAMLError } from "yaml";
import type { Focus, Path, Position, Problem } from "../problem.ts";
import { type Tree, TreeBuilder, TreeError, type TreeOptions, toJson } from "./tree.ts";

/** How many times its size limit a file may grow through aliases. */
const ALIAS_GROWTH = 4;

export interface YamlDocument {
  value: Json;
  /** False when it has a fault that still lets it be read, such as a repeated key. */
  isSound: boolean;
  /** The nearest place in the file, also for a path that is not there. */
  locate(path: Path, focus?: Focus): Position;
}

/** The documents that can be read, and the faults of all. */
export function readYaml(
  original: string,
  maxBytes: number,
  options: TreeOptions = {},
): { documents: YamlDocument[]; problems: Problem[] } {
  if (Buffer.byteLength(original) > maxBytes) {
    const message = `the file is larger than the limit of ${formatSize(maxBytes)}`;
    return { documents: [], problems: [{ line: 1, column: 1, message, severity: "error" }] };
  }
  const text = original.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  const lines = new LineCounter();
  const positionOf = (offset: number): Position => {
    const { line, col } = lines.linePos(offset);
    return { line: Math.max(1, line), column: Math.max(1, col) };
  };
  const documents: YamlDocument[] = [];
  const problems: Problem[] = [];
  const complain = (offset: number, message: string): void => {
    problems.push({ ...positionOf(offset), message, severity: "error" });
  };
  let room = maxBytes * ALIAS_GROWTH;
  // The library's own check for repeated keys takes quadratic time.
  for (const parsed of parseAllDocuments(text, { lineCounter: lines, uniqueKeys: false, prettyErrors: false })) {
    const faults = [...parsed.errors, ...parsed.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
    for (const fault of faults) {
      const [offset] = fault.pos;
      // One slip makes the parser stumble several times on its line.
      if (problems.at(-1)?.line !== positionOf(offset).line) complain(offset, explain(fault, text));
    }
    if (faults.length > 0) continue;
    try {
      const known = problems.length;
      const tree = new TreeBuilder(room, complain, options).build(parsed.contents, 0);
      room -= tree.size;
      const value = toJson(tree);
      const locate = (path: Path, focus: Focus = {}): Position => positionOf(offsetOf(tree, path, focus, text));
      if (value !== null) documents.push({ value, locate, isSound: problems.length === known });
    } catch (error) {
      if (!(error instanceof TreeError)) throw error;
      complain(error.offset, error.message);
    }
  }
  return { documents, problems };
}

function explain({ code, message, pos: [offset] }: YAMLError, text: string): string {
  if (code === "RESOURCE_EXHAUSTION") return "not valid YAML: it is nested too deeply";
  const end = text.indexOf("\n", offset);
  const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, end === -1 ? undefined : end);
  let hint = 'check that this line and the next are indented like their neighbours, and quote text that holds ": "';
  if (code === "TAG_RESOLVE_FAILED") hint = 'quote text that starts with "!"';
  else if (/^ *[\t\u00a0]/.test(line)) hint = "indent with plain spaces";
  else if (/<\+|\$\{\{/.test(line)) hint = "put the whole value in single quotes";
  return `not valid YAML: ${message.replace(/\.$/, "")}; ${hint}`;
}

function offsetOf(root: Tree, path: Path, { atKey, offset }: Focus, text: string): number {
  let [tree, keyStart] = [root, root.start];
  for (const key of path) {
    const item = tree.kind === "list" ? tree.items[Number(key)] : undefined;
    const entry = tree.kind === "map" ? tree.entries.get(String(key)) : item && { keyStart: item.start, tree: item };
    if (!entry) return keyStart;
    ({ tree, keyStart } = entry);
  }
  if (atKey || tree.start === tree.end) return keyStart;
  if (offset === undefined || tree.kind !== "scalar" || typeof tree.value !== "string") return tree.start;
  return tree.start + align(tree.value.slice(0, offset + 1), text.slice(tree.start, tree.end));
}

/** Where the last character of `value` stands in its source, which adds indentation, quotes and escapes. */
function align(value: string, source: string): number {
  let next = /^[|>]/.test(source) ? source.indexOf("\n") : Number(/^["']/.test(source));
  let found = next;
  for (const character of value.replace(/\s/g, "")) {
    const index = source.indexOf(character, next);
    if (index === -1) break;
    [found, next] = [index, index + 1];
  }
  return found;
}
