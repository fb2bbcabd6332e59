import type { Problem } from "@switchyard/pipeline";
import { isMap, isNode, isSeq, LineCounter, parseDocument, stringify } from "yaml";
import type { SpecProblem } from "./resource.ts";

/** The pipeline file that a resource's spec stands for. */
export function specText({ true: unquotedOn, ...spec }: Record<string, unknown>): string {
  // kubectl and Helm read YAML 1.1, where an unquoted `on` is the boolean true.
  const pipeline = unquotedOn === undefined ? spec : { on: unquotedOn, ...spec };
  return stringify({ pipeline }, { lineWidth: 0, blockQuote: false, aliasDuplicateObjects: false });
}

/** The author never saw `text`, so a problem's line and column become a path such as `spec.stages[0].name`. */
export function withPaths(text: string, problems: Problem[]): SpecProblem[] {
  if (problems.length === 0) return [];
  const lineCounter = new LineCounter();
  const spec = parseDocument(text, { lineCounter }).get("pipeline", true);
  return problems.map(({ line, column, severity, message }) => {
    const offset = (lineCounter.lineStarts[line - 1] ?? 0) + column - 1;
    return { path: `spec${pathTo(spec, offset)}`, severity, message };
  });
}

function pathTo(node: unknown, offset: number): string {
  const hasBegun = (part: unknown): boolean => isNode(part) && (part.range?.[0] ?? 0) <= offset;
  if (isMap(node)) {
    const pair = node.items.findLast(({ key }) => hasBegun(key));
    return pair ? `.${pair.key}${pathTo(pair.value, offset)}` : "";
  }
  const at = isSeq(node) ? node.items.findLastIndex(hasBegun) : -1;
  return isSeq(node) && at >= 0 ? `[${at}]${pathTo(node.items[at], offset)}` : "";
}
