import {
  compileRegex,
  EvaluationError,
  type Expression,
  expressionsIn,
  nodesIn,
  type Origin,
  originOf,
  parseExpression,
  parseTemplate,
  pathOf,
  referencesIn,
  STATUS_FUNCTIONS,
  type SyntaxProblem,
  type Template,
  toText,
  widestOrigin,
} from "@switchyard/expression";
import { isJsonObject, type Json } from "@switchyard/values";
import { originOfReference } from "../origins.ts";
import type { Condition, Data, Text } from "../plan.ts";
import type { Scalar } from "../schema/common.ts";
import type { EnvDocument } from "../schema/parts.ts";
import { checkReference, ROOT_NAMES } from "./references.ts";
import type { Site } from "./site.ts";

const REGEX_METHODS = ["matches", "split", "replaceAll", "replaceFirst"];
const UNCLOSED = new RegExp(`<\\+(?:${ROOT_NAMES.join("|")})\\.`);

export const originAt = (expression: Expression, site: Site): Origin =>
  originOf(expression, (reference) => originOfReference(reference, site.bindings));

export function parseText(value: Scalar | null, site: Site): Template {
  const source = toText(value);
  const { template, problems } = parseTemplate(source);
  reportSyntax(problems, site);
  if (source.includes("\0")) site.error("text cannot hold a NUL character");
  const tail = source.slice(source.lastIndexOf(">") + 1);
  const unclosed = UNCLOSED.exec(tail);
  if (unclosed) {
    site.warn('no ">" closes this expression, so it stays text', {
      offset: source.length - tail.length + unclosed.index,
    });
  }
  return template;
}

export function checkText(template: Template, site: Site): Text {
  const expressions = expressionsIn(template);
  for (const expression of expressions) checkExpression(expression, site, false);
  return { template, bindings: site.bindings, origin: widestOrigin(expressions.map((each) => originAt(each, site))) };
}

export const compileText = (value: Scalar | null, site: Site): Text => checkText(parseText(value, site), site);

export function compileData(value: Json, site: Site): Data {
  const constant: Data = { kind: "constant", value, origin: "file" };
  const joined = (parts: Data[], data: (origin: Origin) => Data): Data =>
    parts.every(({ kind }) => kind === "constant") ? constant : data(widestOrigin(parts.map(({ origin }) => origin)));
  if (Array.isArray(value)) {
    const items = value.map((item, index) => compileData(item, site.in(index)));
    return joined(items, (origin) => ({ kind: "list", items, origin }));
  }
  if (isJsonObject(value)) {
    const entries = Object.entries(value).map(([key, item]): [string, Data] => [key, compileData(item, site.in(key))]);
    return joined(
      entries.map(([, item]) => item),
      (origin) => ({ kind: "map", entries, origin }),
    );
  }
  const text = compileText(value, site);
  return expressionsIn(text.template).length === 0 ? constant : { kind: "text", text, origin: text.origin };
}

export function compileCondition(value: Scalar | undefined, site: Site): Condition | undefined {
  if (value === undefined) return undefined;
  const source = toText(value);
  const { expression, problems } = parseExpression(source);
  reportSyntax(problems, site);
  if (!expression) return undefined;
  checkExpression(expression, site, true);
  const nodes = [...nodesIn(expression)];
  const negated = new Set(nodes.flatMap((node) => (node.kind === "not" ? node.of : [])));
  for (const { at } of nodes.filter(
    (node) => node.kind === "call" && node.name === "cancelled" && !negated.has(node),
  )) {
    site.warn("cancelled() never holds: nothing begins in a run that is cancelled", { offset: at });
  }
  return { source: source.trim(), expression, bindings: site.bindings };
}

export const asksForStatus = (condition: Condition | undefined): boolean =>
  condition !== undefined &&
  [...nodesIn(condition.expression)].some((node) => node.kind === "call" && STATUS_FUNCTIONS.includes(node.name));

/** The site with these variables added. Their values see only the variables that were there before. */
export function withEnv(env: EnvDocument | undefined, site: Site, written: Site = site.in("env")): Site {
  if (!env) return site;
  const variables = new Map<string, Text>();
  for (const [name, value] of Object.entries(env)) {
    const place = written.bind({ env: site.bindings.env }).in(name);
    if (!/^[A-Za-z_][\w.-]*$/.test(name)) {
      place.error(`"${name}" cannot name a variable: use letters, digits and "_", and no digit first`, { atKey: true });
    }
    if (
      toText(value)
        .match(/\$\{?\w+/g)
        ?.some((found) => found.replace(/^\W+/, "") === name)
    ) {
      place.warn(`$${name} stays text here, as no shell reads "env"; extend the variable in the script`);
    }
    variables.set(name, compileText(value, place));
  }
  return site.bind({ env: { outer: site.bindings.env, variables } });
}

export function regexProblem(pattern: string, { compilation: { budget } }: Site): string | undefined {
  const known = budget.regexes.get(pattern);
  if (known) return known.problem;
  if (budget.regexSteps < 0) return "the file's regular expressions together expand past the size limit";
  try {
    const parts = compileRegex(pattern).programSize();
    budget.regexSteps -= parts;
    budget.regexes.set(pattern, { parts });
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    budget.regexes.set(pattern, { parts: 0, problem: error.message });
  }
  return budget.regexes.get(pattern)?.problem;
}

function reportSyntax(problems: SyntaxProblem[], site: Site): void {
  for (const { at, message, severity } of problems) site.around.report(severity, site.path, message, { offset: at });
}

function checkExpression(expression: Expression, site: Site, isCondition: boolean): void {
  for (const reference of referencesIn(expression)) checkReference(reference, site);
  rememberSecrets(expression, site);
  for (const node of nodesIn(expression)) {
    const focus = { offset: node.at };
    if (node.kind === "call" && node.name === "hashFiles") {
      site.error("hashFiles() works only in a cache key, as an expression of its own", focus);
    } else if (node.kind === "call" && STATUS_FUNCTIONS.includes(node.name) && !isCondition) {
      site.error(`${node.name}() works only in "if"`, focus);
    }
    const isMatch = node.kind === "binary" && node.operator.endsWith("~");
    const pattern = isMatch ? node.right : node.kind === "method" && REGEX_METHODS.includes(node.name) && node.args[0];
    const problem = pattern && pattern.kind === "literal" && regexProblem(toText(pattern.value), site);
    if (problem) site.error(problem, { offset: pattern.at });
  }
}

function rememberSecrets(expression: Expression, site: Site): void {
  const { bindings, compilation } = site;
  for (const reference of referencesIn(expression)) {
    const { root, keys, isOpen } = reference;
    if (isOpen || root === "env" || root === "switchyard" || originOfReference(reference, bindings) !== "secret")
      continue;
    const identity =
      (root === "inputs" && keys.length === 1 && bindings.inputs.get(keys[0] ?? "")) || `${root}.${keys}`;
    compilation.secrets.set(identity, { template: [pathOf(reference)], bindings, origin: "secret" });
  }
}
