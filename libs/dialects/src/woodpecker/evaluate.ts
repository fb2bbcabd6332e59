import type { Term, Test } from "../family/logic.ts";
import { expressionOf } from "../family/logic.ts";
import type { Scope } from "../family/scope.ts";
import type { Written } from "../toolkit/written.ts";

const DEEPEST = 24;
const MOST_TOKENS = 500;
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|\$\{[^}]*\}|\d+(?:\.\d+)?|\w+|&&|\|\||[=!<>]=|\S/gs;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r" };

type Binary = [precedence: number, translate: (left: string, right: string) => string];

const infix = (precedence: number, operator: string): Binary => [
  precedence,
  (left, right) => `(${left} ${operator} ${right})`,
];
const method = (name: string): Binary => [3, (left, right) => `${left}.${name}(${right})`];

const OPERATORS = new Map<string, Binary>(
  Object.entries({
    "||": infix(1, "||"),
    or: infix(1, "||"),
    "&&": infix(2, "&&"),
    and: infix(2, "&&"),
    ...Object.fromEntries(["==", "!=", "<", ">", "<=", ">="].map((operator) => [operator, infix(3, operator)])),
    contains: method("contains"),
    startsWith: method("startsWith"),
    endsWith: method("endsWith"),
    // There it finds the pattern anywhere; here it must match the whole text.
    matches: [3, (left, right) => `${left}.matches('(?s:.*)(?:' + ${right} + ')(?s:.*)')`],
    in: [3, (left, right) => `${right}.contains(${left})`],
    "+": infix(4, "+"),
  } satisfies Record<string, Binary>),
);

const FUNCTIONS = new Map<string, (first: string, second: string) => string>(
  Object.entries({
    lower: (text) => `${text}.toLowerCase()`,
    upper: (text) => `${text}.toUpperCase()`,
    trim: (text) => `${text}.trim()`,
    len: (value) => `${value}.length()`,
    int: (text) => `(${text} * 1)`,
    string: (value) => `${value}.toString()`,
    hasPrefix: (text, start) => `${text}.startsWith(${start})`,
    hasSuffix: (text, end) => `${text}.endsWith(${end})`,
    split: (text, separator) => `${text}.split('\\\\Q' + ${separator} + '\\\\E')`,
    fromJSON: (text) => `fromJSON(${text} || '[]')`,
  } satisfies Record<string, (first: string, second: string) => string>),
);

class Refusal extends Error {}

/** Translates the common part of the Expr language. `environment` is the step's own, which it may read too. */
export function evaluateTest(written: Written, scope: Scope, environment?: Written): Test {
  const source = written.text();
  if (!source?.trim()) return true;
  const tokens: RegExpMatchArray[] = [];
  for (const token of source.matchAll(TOKEN)) if (tokens.push(token) > MOST_TOKENS) break;
  let position = 0;
  const peek = (ahead = 0): string => tokens[position + ahead]?.[0] ?? "";
  const take = (token: string): boolean => peek() === token && ++position > 0;
  const refuse = (why = peek() ? `"${peek().slice(0, 50)}" is not supported here` : "it ends too soon"): never => {
    throw new Refusal(why);
  };

  function binary(least: number, depth: number): string {
    let left = unary(depth);
    for (;;) {
      const isNegated = peek() === "not";
      const [precedence = 0, translate] = OPERATORS.get(peek(Number(isNegated))) ?? [];
      if (!translate || precedence < least) return left;
      position += isNegated ? 2 : 1;
      left = translate(left, binary(precedence + 1, depth));
      if (isNegated) left = `(!${left})`;
    }
  }

  function unary(depth: number): string {
    if (depth > DEEPEST) refuse(`it is nested deeper than ${DEEPEST} levels`);
    if (take("!") || take("not")) return `(!${unary(depth + 1)})`;
    if (take("[")) return `[${list("]", depth).join(", ")}]`;
    if (take("(")) {
      const inner = binary(1, depth + 1);
      return take(")") ? inner : refuse();
    }
    const translate = peek(1) === "(" ? (FUNCTIONS.get(peek()) ?? refuse()) : undefined;
    if (!translate) return atom();
    position += 2;
    const args = list(")", depth);
    if (args.length !== translate.length)
      refuse(`this function takes ${translate.length}, not ${args.length}, arguments`);
    return translate(args[0] ?? "", args[1] ?? "");
  }

  function list(closer: string, depth: number): string[] {
    const items: string[] = [];
    while (!take(closer)) items.push(items.length === 0 || take(",") ? binary(1, depth + 1) : refuse());
    return items;
  }

  function atom(): string {
    const [token, offset] = [peek(), tokens[position]?.index ?? 0];
    if (!/^(?:["'`$].|\w)/s.test(token) || OPERATORS.has(token)) refuse();
    position += 1;
    if (/^(?:\d|true$|false$)/.test(token)) return token;
    return token === "nil" ? "null" : expressionOf(termOf(token, offset));
  }

  function termOf(token: string, offset: number): Term {
    if (token.startsWith("$")) return scope.term(written, token, offset);
    if (token.startsWith("`")) return scope.term(written, token.slice(1, -1), offset + 1);
    if (/^["']/.test(token)) {
      const text = token.slice(1, -1).replace(/\\(.)/gs, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
      return scope.term(written, text, offset + 1);
    }
    const own = environment?.get(token);
    return own?.exists && !own.isMap && !token.startsWith("CI_")
      ? scope.term(own)
      : scope.variable(token, written, offset);
  }

  try {
    if (tokens.length > MOST_TOKENS) refuse(`it has more than ${MOST_TOKENS} parts`);
    const text = binary(1, 0);
    return position === tokens.length ? { text } : refuse();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    written.error(`cannot read "evaluate": ${error.message}`, { offset: tokens[position]?.index });
    return true;
  }
}
