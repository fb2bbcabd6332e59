import { EvaluationError, type Origin, widestOrigin } from "@switchyard/expression";
import { isJsonObject, type Json } from "@switchyard/values";
import { expandMatrix } from "../matrix.ts";
import type { Bindings, Data, LoopNode, PlanNode, Strategy } from "../plan.ts";
import type { StrategyDocument } from "../schema/parts.ts";
import { constantOf, open, wholeNumber } from "./settings.ts";
import type { Site } from "./site.ts";
import { compileCondition, compileData } from "./text.ts";

type Loop = Bindings["loops"][number];

/** `inside` is the site of the loop's body. */
export function compileStrategy(
  document: StrategyDocument,
  outer: Site,
): { inside: Site; loop?: Pick<LoopNode, "strategy" | "maxParallel" | "failFast"> } {
  const site = outer.in("strategy");
  const kinds = (["matrix", "for", "while"] as const).filter((kind) => document[kind] !== undefined);
  if (kinds.length > 1) site.error(`give only one of: ${kinds.join(", ")}`);
  if (kinds.length === 0) site.missing('a strategy needs "matrix", "for" or "while"');

  const matrix = document.matrix === undefined ? undefined : compileMatrix(document.matrix, site.in("matrix"));
  const inside = outer.bind({
    loops: [...outer.bindings.loops, matrix ? variablesOf(matrix) : { variables: new Map() }],
  });
  const counted = document.while ?? document.for;
  const at = site.in(document.while ? "while" : "for");
  const iterations = open(
    counted?.iterations,
    at.in("iterations"),
    wholeNumber(0, site.compilation.limits.matrixEntries),
  );
  if (counted && !iterations) at.missing(`"${at.key}" needs "iterations"`);
  const condition = compileCondition(document.while?.condition, inside.in("strategy", "while", "condition"));

  let strategy: Strategy | undefined = matrix && { kind: "matrix", matrix };
  if (iterations) strategy = document.while ? { kind: "while", iterations, condition } : { kind: "for", iterations };
  const maxParallel = open(document["max-parallel"], site.in("max-parallel"), wholeNumber(1));
  return { inside, loop: strategy && { strategy, maxParallel, failFast: document["fail-fast"] ?? false } };
}

/** How many steps a node makes, counting a loop whose length only a run can know as one pass. */
export function countSteps(node: PlanNode, limit: number): number {
  if (node.kind === "step") return node.action.kind === "clone" && node.action.implicit ? 0 : 1;
  if (node.kind === "group") return node.children.reduce((sum, child) => sum + countSteps(child, limit), 0);
  const { strategy } = node;
  const passes = strategy.kind === "matrix" ? tryExpand(strategy.matrix, limit) : constantOf(strategy.iterations);
  return (typeof passes === "number" ? passes : 1) * countSteps(node.body, limit);
}

function compileMatrix(written: Json, site: Site): Data {
  const matrix = compileData(written, site);
  if (matrix.origin === "secret") site.error("a secret cannot be part of a matrix, which others can read");
  const size = tryExpand(matrix, site.compilation.limits.matrixEntries);
  if (typeof size === "string") site.error(size, { atKey: true });
  if (size === 0) site.warn("the matrix has no entries, so nothing runs", { atKey: true });
  if (isJsonObject(written) && Array.isArray(written.exclude)) {
    const axes = Object.keys(written).filter((name) => name !== "exclude" && name !== "include");
    written.exclude.forEach((rule, index) => {
      for (const name of isJsonObject(rule) ? Object.keys(rule).filter((key) => !axes.includes(key)) : []) {
        const message = `the matrix has no "${name}", so this excludes nothing${site.hint(name, axes)}`;
        site.in("exclude", index, name).warn(message, { atKey: true });
      }
    });
  }
  return matrix;
}

/** The number of entries or the fault, for a matrix that holds no expression. */
function tryExpand(matrix: Data, limit: number): number | string | undefined {
  try {
    return matrix.kind === "constant" ? expandMatrix(matrix.value, limit).length : undefined;
  } catch (error) {
    if (error instanceof EvaluationError) return error.message;
    throw error;
  }
}

function variablesOf(matrix: Data): Loop {
  const variables = new Map<string, Origin>();
  let others: Origin | undefined;
  const note = (entry: Data): void => {
    if (entry.kind === "text") others = widestOrigin([others ?? "file", entry.origin]);
    for (const [name, data] of entriesOf(entry)) {
      if (name === "include" && entry === matrix) for (const rule of itemsOf(data)) note(rule);
      else if (name !== "exclude") variables.set(name, widestOrigin([variables.get(name) ?? "file", data.origin]));
    }
  };
  note(matrix);
  // An entry that only a run knows may set any variable.
  for (const [name, origin] of variables) variables.set(name, widestOrigin([origin, others ?? "file"]));
  return { variables, others };
}

const constant = (value: Json): Data => ({ kind: "constant", value, origin: "file" });

function entriesOf(data: Data): [string, Data][] {
  if (data.kind === "map") return data.entries;
  const value = data.kind === "constant" ? data.value : null;
  return isJsonObject(value) ? Object.entries(value).map(([name, item]) => [name, constant(item)]) : [];
}

function itemsOf(data: Data): Data[] {
  if (data.kind === "list") return data.items;
  return data.kind === "constant" && Array.isArray(data.value) ? data.value.map(constant) : [data];
}
