import {
  type Catalogue,
  checkedDraft,
  type Draft,
  EventError,
  eventTypeNamed,
  refuseTooMany,
  within,
} from "@switchyard/events";
import {
  EvaluationError,
  type Expression,
  evaluate,
  evaluateTemplate,
  expressionsIn,
  isTruthy,
  Lazy,
  parseExpression,
  parseTemplate,
  referencesIn,
  renderTemplate,
  type Scope,
  type SyntaxProblem,
  type Template,
  type Value,
} from "@switchyard/expression";
import type { RequestHeaders } from "@switchyard/forges";
import { hintFor, type Json, stringifyJson } from "@switchyard/values";
import { z } from "zod";

const ROOTS = ["payload", "header", "item"];

function report(context: z.RefinementCtx, problems: SyntaxProblem[], expressions: Expression[]): void {
  const unknown = expressions.flatMap(referencesIn).filter(({ root }) => !ROOTS.includes(root));
  const messages = unknown.map(({ root }) => `unknown name "${root}"${hintFor(root, ROOTS)}`);
  for (const message of [...problems.map((problem) => problem.message), ...messages]) context.addIssue(message);
}

const templateSchema = z.union([z.string(), z.number(), z.boolean()]).transform((text, context): Template => {
  const { template, problems } = parseTemplate(String(text));
  report(context, problems, expressionsIn(template));
  return template;
});

const expressionSchema = z.string().transform((text, context): Expression => {
  const { expression, problems } = parseExpression(text);
  report(context, problems, expression ? [expression] : []);
  return expression ?? z.NEVER;
});

export const ruleSchema = z.strictObject({
  /** A list: the rule applies to each `item` of it. */
  each: expressionSchema.optional(),
  if: expressionSchema.optional(),
  event: templateSchema,
  /** Events of one type with the same id are one event, whichever request brings them. */
  id: templateSchema.optional(),
  fields: z.record(z.string(), templateSchema).default({}),
});

export type Rule = z.infer<typeof ruleSchema>;

/** Throws `EventError` for a rule whose `event` is written out and unknown. */
export function checkEventNames(rules: Rule[], catalogue: Catalogue): void {
  for (const [index, { event }] of rules.entries()) {
    if (expressionsIn(event).length === 0) eventTypeNamed(catalogue, event.join(""), `events.${index}.event`);
  }
}

/** Throws `EventError`. */
export function mappedDrafts(rules: Rule[], payload: Json, headers: RequestHeaders, catalogue: Catalogue): Draft[] {
  const header = new Lazy(
    (name) => (Object.hasOwn(headers, name.toLowerCase()) ? (headers[name.toLowerCase()] ?? null) : null),
    () => headers,
  );
  const scopeOf = (item: Json): Scope => {
    const roots = new Map<string, Value>(Object.entries({ payload, header, item }));
    return { root: (name) => roots.get(name) };
  };
  const drafts: Draft[] = [];
  for (const [ruleIndex, rule] of rules.entries()) {
    within(`events.${ruleIndex}`, () => {
      for (const [index, item] of itemsOf(rule, scopeOf(payload), payload).entries()) {
        const draft = draftOf(rule, scopeOf(item), catalogue);
        if (!draft) continue;
        // Each event keeps its own item, not one more copy of a body that holds them all.
        const own = rule.each && { payload: stringifyJson(item) };
        refuseTooMany(drafts.push({ ...draft, ...own, key: draft.deliveryId ? "" : `${ruleIndex} ${index}` }));
      }
    });
  }
  return drafts;
}

function itemsOf({ each }: Rule, scope: Scope, payload: Json): Json[] {
  if (!each) return [payload];
  const items = evaluated("each", () => evaluate(each, scope)) ?? [];
  if (Array.isArray(items)) return items;
  throw EventError.at("each", "expected a list");
}

function draftOf({ if: condition, event, id, fields }: Rule, scope: Scope, catalogue: Catalogue): Draft | undefined {
  if (condition && !isTruthy(evaluated("if", () => evaluate(condition, scope)))) return undefined;
  const type = eventTypeNamed(
    catalogue,
    evaluated("event", () => renderTemplate(event, scope)),
  );
  const values = Object.entries(fields).map(([name, template]) => [
    name,
    evaluated(name, () => evaluateTemplate(template, scope)),
  ]);
  // An id whose expressions all come out empty would make every such event one and the same.
  const hasId = id && evaluated("id", () => expressionsIn(id).some((part) => (evaluate(part, scope) ?? "") !== ""));
  const deliveryId = hasId ? evaluated("id", () => renderTemplate(id, scope)) : undefined;
  return { ...checkedDraft(type, Object.fromEntries(values)), deliveryId };
}

function evaluated<T>(place: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw error instanceof EvaluationError ? EventError.at(place, error.message) : error;
  }
}
