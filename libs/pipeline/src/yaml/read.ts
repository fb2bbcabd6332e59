import { formatSize, type Json } from "@switchyard/values";
import type { YAMLError } from "yaml";
import { DEFAULT_PIPELINE_LIMITS, type Focus, type Path, type Position, type Problem } from "../problem.ts";
import { parseYaml } from "./parse.ts";
import { type Tree, TreeBuilder, TreeError, type TreeOptions, toJson } from "./tree.ts";

/** How many times its size limit a file may grow through aliases. */
const ALIAS_GROWTH = 4;
/** Files as people write them have more than these for each token, and for each value. */
export const BYTES_PER_TOKEN = 4;
const BYTES_PER_VALUE = 16;
const MOST_FAULTS = 200;

export interface ReadOptions extends TreeOptions {
  /** The text was accepted once, perhaps by a release that did not bound its tokens and values. */
  isStored?: boolean;
  /** The limit that bounds those, where it is not `maxBytes`. */
  fileLimit?: number;
  /** The part of the values that this text may have, when several files share the limit. */
  share?: number;
}

export interface YamlDocument {
  value: Json;
  /** False when it has a fault that still lets it be read, such as a repeated key. */
  isSound: boolean;
  /** The nearest place in the file, also for a path that is not there. */
  locate(path: Path, focus?: Focus): Position;
}

export const withPlainLines = (text: string): string => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");

/** The documents that can be read, and the faults of all. */
export function readYaml(
  original: string,
  maxBytes: number,
  options: ReadOptions = {},
): { documents: YamlDocument[]; problems: Problem[] } {
  if (Buffer.byteLength(original) > maxBytes) {
    const message = `the file is larger than the limit of ${formatSize(maxBytes)}`;
    return { documents: [], problems: [{ line: 1, column: 1, message, severity: "error" }] };
  }
  const text = withPlainLines(original);
  const { isStored, fileLimit = maxBytes, share = 1 } = options;
  const countable = isStored ? Number.POSITIVE_INFINITY : Math.max(fileLimit, DEFAULT_PIPELINE_LIMITS.pipelineBytes);
  const { documents: all, lines, refusal } = parseYaml(text, Math.floor(countable / BYTES_PER_TOKEN));
  const positionOf = (offset: number): Position => {
    const { line, col } = lines.linePos(offset);
    return { line: Math.max(1, line), column: Math.max(1, col) };
  };
  const documents: YamlDocument[] = [];
  const problems: Problem[] = [];
  const complain = (offset: number, message: string): void => {
    if (problems.length < MOST_FAULTS) problems.push({ ...positionOf(offset), message, severity: "error" });
  };
  if (refusal) complain(refusal.offset, refusal.message);
  const count = Math.floor((countable * share) / BYTES_PER_VALUE);
  const tooMany = `with any aliases written out, the file has more than the limit of ${count} values and expressions`;
  const room = { size: maxBytes * ALIAS_GROWTH, count, tooMany };
  for (const parsed of refusal ? [] : all) {
    if (problems.length === MOST_FAULTS) break;
    const faults = [...parsed.errors, ...parsed.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
    for (const fault of faults.slice(0, MOST_FAULTS)) {
      const [offset] = fault.pos;
      // One slip makes the parser stumble several times on its line.
      if (problems.at(-1)?.line !== positionOf(offset).line) complain(offset, explain(fault, text));
    }
    if (faults.length > 0) continue;
    try {
      const known = problems.length;
      const tree = new TreeBuilder(room, complain, options).build(parsed.contents, 0);
      room.size -= tree.size;
      room.count -= tree.count;
      const value = toJson(tree);
      const locate = (path: Path, focus: Focus = {}): Position => positionOf(offsetOf(tree, path, focus, text));
      if (value !== null) documents.push({ value, locate, isSound: problems.length === known });
    } catch (error) {
      if (!(error instanceof TreeError)) throw error;
      complain(error.offset, error.message);
      break;
    }
  }
  return { documents, problems };
}

function explain({ code, message, pos: [offset] }: YAMLError, text: string): string {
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
