import { isJsonObject, type Json } from "@switchyard/values";
import { isTruthy, joinTexts, toText } from "./coerce.ts";
import { FUNCTIONS } from "./functions.ts";
import { METHODS } from "./methods.ts";
import { OPERATORS } from "./operators.ts";
import { EvaluationError, type Expression, type Template } from "./syntax.ts";

/** An object whose members are worked out only when they are read, such as `secrets`. */
export class Lazy {
  constructor(
    readonly member: (key: string) => Value,
    /** What it stands for when no member is read. */
    readonly whole: () => Json,
  ) {}
}

export type Value = Json | Lazy;

export interface Scope {
  /** `undefined` for a root that does not exist. */
  root(name: string): Value | undefined;
  /** Answers `success()` and the like. `undefined` where the function has no meaning. */
  call?(name: string): Json | undefined;
}

/** Throws `EvaluationError`. Whatever the scope throws passes through. */
export const evaluate = (expression: Expression, scope: Scope): Json => plain(reach(expression, scope));

/** The result is never read for expressions again. */
export function renderTemplate(template: Template, scope: Scope): string {
  return joinTexts(
    template.map((part) => (typeof part === "string" ? part : toText(evaluate(part, scope)))),
    "",
  );
}

/** Like `renderTemplate`, but a lone expression keeps its type. */
export function evaluateTemplate(template: Template, scope: Scope): Json {
  const [only] = template;
  return template.length === 1 && typeof only === "object" ? evaluate(only, scope) : renderTemplate(template, scope);
}

export const plain = (value: Value): Json => (value instanceof Lazy ? value.whole() : value);

/** Absent members are `null`. Only a value's own data can be read, never its prototype. */
export function memberOf(value: Value, key: string): Value {
  if (value instanceof Lazy) return value.member(key);
  if (key === "length" && (Array.isArray(value) || typeof value === "string")) return value.length;
  if (Array.isArray(value)) return /^\d{1,16}$/.test(key) ? (value[Number(key)] ?? null) : null;
  return isJsonObject(value) && Object.hasOwn(value, key) ? (value[key] ?? null) : null;
}

function reach(expression: Expression, scope: Scope): Value {
  const value = (inner: Expression): Json => evaluate(inner, scope);
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "text":
      return renderTemplate(expression.template, scope);
    case "list":
      return expression.items.map(value);
    case "root":
      return known(scope.root(expression.name), `"${expression.name}"`);
    case "member": {
      const [of, key] = [reach(expression.of, scope), toText(value(expression.key))];
      if (!isSpread(expression.of)) return memberOf(of, key);
      return itemsOf(plain(of))
        .map((item) => plain(memberOf(item, key)))
        .filter((item) => item !== null);
    }
    case "each":
      return isSpread(expression.of) ? itemsOf(value(expression.of)).flatMap(itemsOf) : itemsOf(value(expression.of));
    case "call": {
      const { name, args } = expression;
      const callable = FUNCTIONS.get(name);
      return callable ? callable.apply(...args.map(value)) : known(scope.call?.(name), `${name}()`);
    }
    case "method":
      return known(METHODS.get(expression.name), expression.name).apply(
        ...[expression.of, ...expression.args].map(value),
      );
    case "not":
      return !isTruthy(value(expression.of));
    case "logic": {
      const left = value(expression.left);
      return isTruthy(left) === (expression.operator === "||") ? left : value(expression.right);
    }
    case "binary":
      return known(OPERATORS[expression.operator], expression.operator)(
        value(expression.left),
        value(expression.right),
      );
    case "choice":
      return value(isTruthy(value(expression.test)) ? expression.yes : expression.no);
  }
}

const isSpread = (expression: Expression): boolean =>
  expression.kind === "each" || (expression.kind === "member" && isSpread(expression.of));

const itemsOf = (value: Json): Json[] =>
  Array.isArray(value) ? value : isJsonObject(value) ? Object.values(value) : [];

function known<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new EvaluationError(`${what} cannot be used here`);
  return value;
}
