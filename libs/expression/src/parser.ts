import { hintFor, type Json, numberFromText } from "@switchyard/values";
import { FUNCTIONS, functionName, SCOPE_FUNCTIONS } from "./functions.ts";
import { METHODS } from "./methods.ts";
import { type Expression, literalOf, type SyntaxProblem, type Template } from "./syntax.ts";

/** Both keep the recursion of the parser, and of everything that walks its trees, far from the stack's end. */
const MAX_NESTING = 32;
const MAX_OPERATIONS = 500;

/** Loosest first. */
const PRECEDENCE = [
  ["||"],
  ["&&"],
  ["==", "!=", "=~", "!~", "=^", "!^", "=$", "!$"],
  ["<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "/", "%"],
];
const SPELLINGS = new Map(
  Object.entries({ or: "||", and: "&&", eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" }),
);
const KEYWORDS = new Map<string, Json>(Object.entries({ true: true, false: false, null: null }));
const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t", "\\": "\\", '"': '"', "'": "'", ">": ">" }));

const SPACE = /\s*/y;
const OPERATOR = /\|\||&&|[=!][=~^$]|<=|<(?!\+)|\\?>=?|[-+*/%]|(?:or|and|eq|ne|lt|le|gt|ge)\b/y;
const NOT = /!|not\b/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const NAME = /[A-Za-z_]\w*/y;
const KEY = /[\p{L}\p{N}_][\p{L}\p{N}_-]*/uy;

export class ParseError extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

/** Parses one expression, starting at `position` and leaving it just past the end. Throws `ParseError`. */
export class Parser {
  readonly warnings: SyntaxProblem[] = [];
  private nesting = 0;
  private operations = 0;
  /** Directly inside `<+ >`, where `>` is the end and not an operator. */
  private angleCloses = false;
  /** Inside `${{ }}` quotes hold plain text, as in Actions. That is also how to write a literal `<+`. */
  private quotesNest = true;

  constructor(
    private readonly text: string,
    public position: number,
  ) {}

  whole(): Expression {
    const expression = this.choice();
    this.match(SPACE);
    if (this.position < this.text.length) this.unexpected("an operator or the end");
    return expression;
  }

  /** At `<+` or `${{`. */
  delimited(): Expression {
    const { quotesNest } = this;
    const isAngle = this.text.startsWith("<+", this.position);
    this.position += isAngle ? 2 : 3;
    const isPadded = this.text[this.position] === " ";
    this.quotesNest = isAngle;
    const expression = this.enclosed(isAngle ? ">" : "}}", () => this.choice());
    this.quotesNest = quotesNest;
    if (isAngle && !isPadded && this.text[this.position - 2] === " ") {
      const message = 'this ">" ends the expression; to compare, write "gt" or put the comparison in parentheses';
      this.warnings.push({ at: this.position - 1, message, severity: "warning" });
    }
    return expression;
  }

  private choice(): Expression {
    const test = this.binary(0);
    const { at } = test;
    if (!this.take("?")) return test;
    if (this.take(":")) return { at, kind: "logic", operator: "||", left: test, right: this.choice() };
    const yes = this.choice();
    if (!this.take(":")) this.unexpected('":"');
    return { at, kind: "choice", test, yes, no: this.choice() };
  }

  private binary(level: number): Expression {
    const operators = PRECEDENCE[level];
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    for (let operator = this.operator(operators); operator; operator = this.operator(operators)) {
      const sides = { at: left.at, left, right: this.binary(level + 1) };
      const isLogic = operator === "&&" || operator === "||";
      left = isLogic
        ? { kind: "logic", operator: operator as "&&" | "||", ...sides }
        : { kind: "binary", operator, ...sides };
    }
    return left;
  }

  private operator(wanted: string[]): string | undefined {
    this.match(SPACE);
    const start = this.position;
    const written = this.match(OPERATOR) ?? "";
    const operator = SPELLINGS.get(written) ?? written.replace("\\", "");
    if (wanted.includes(operator) && !(this.angleCloses && written.startsWith(">"))) return operator;
    this.position = start;
    return undefined;
  }

  private unary(): Expression {
    this.count();
    this.match(SPACE);
    const at = this.position;
    if (this.match(NOT)) return { at, kind: "not", of: this.unary() };
    let expression = this.primary();
    for (let next = this.suffix(expression); next; next = this.suffix(expression)) expression = next;
    return expression;
  }

  private suffix(of: Expression): Expression | undefined {
    const opener = this.text[this.position];
    if (opener !== "." && opener !== "[") return undefined;
    this.count();
    this.position += 1;
    const { at } = of;
    if (this.take(opener === "." ? "*" : "*]")) return { at, kind: "each", of };
    if (opener === "[") return { at, kind: "member", of, key: this.enclosed("]", () => this.choice()) };
    if (this.text.startsWith("<+", this.position)) return { at, kind: "member", of, key: this.delimited() };
    const keyAt = this.position;
    const name = this.match(KEY) ?? this.unexpected('a name after "."');
    if (this.text[this.position] !== "(")
      return { at, kind: "member", of, key: { at: keyAt, kind: "literal", value: name } };
    this.position += 1;
    const args = this.items(")");
    const [key] = args;
    const isGetValue = of.kind === "root" && of.name === "secrets" && name === "getValue";
    if (isGetValue && key && args.length === 1) return { at, kind: "member", of, key };
    const known = [...METHODS.keys(), "getValue"].filter((each) => each !== name);
    const arity = METHODS.get(name)?.arity;
    if (!arity) throw new ParseError(`unknown method "${name}"${hintFor(name, known)}`, keyAt);
    checkArity(name, arity, args, keyAt);
    return { at, kind: "method", of, name, args };
  }

  private primary(): Expression {
    const at = this.position;
    const first = this.text[at];
    if (this.text.startsWith("<+", at) || this.text.startsWith("${{", at)) return this.delimited();
    if (first === '"' || first === "'") return this.quoted(first);
    if (this.take("(")) return this.enclosed(")", () => this.choice());
    if (this.take("[")) return { at, kind: "list", items: this.items("]") };
    const number = numberFromText(this.match(NUMBER) ?? "");
    if (number !== undefined) return { at, kind: "literal", value: number };
    const word = this.match(NAME) ?? this.unexpected("a value");
    const keyword = KEYWORDS.get(word);
    if (keyword !== undefined) return { at, kind: "literal", value: keyword };
    if (!this.take("(")) return { at, kind: "root", name: word };
    const name = functionName(word);
    const arity = FUNCTIONS.get(name)?.arity ?? SCOPE_FUNCTIONS.get(name);
    const known = [...FUNCTIONS.keys(), ...SCOPE_FUNCTIONS.keys()];
    if (!arity) throw new ParseError(`unknown function "${word}"${hintFor(word, known)}`, at);
    const args = this.items(")");
    checkArity(name, arity, args, at);
    return { at, kind: "call", name, args };
  }

  private quoted(quote: string): Expression {
    const at = this.position;
    const template: Template = [];
    let piece = "";
    this.position += 1;
    for (;;) {
      const [character, next = ""] = [this.text[this.position], this.text[this.position + 1]];
      if (character === undefined) throw new ParseError(`this ${quote} is never closed`, at);
      if (this.quotesNest && character === "<" && next === "+") {
        template.push(piece, this.delimited());
        piece = "";
        continue;
      }
      const escaped =
        character === "\\" ? ESCAPES.get(next) : character + next === "''" && quote === "'" ? "'" : undefined;
      this.position += escaped === undefined ? 1 : 2;
      if (escaped === undefined && character === quote) break;
      piece += escaped ?? character;
    }
    template.push(piece);
    const value = literalOf(template);
    return value === undefined ? { at, kind: "text", template } : { at, kind: "literal", value };
  }

  private items(closer: string): Expression[] {
    if (this.take(closer)) return [];
    return this.enclosed(closer, () => {
      const items = [this.choice()];
      while (this.take(",")) items.push(this.choice());
      return items;
    });
  }

  private enclosed<T>(closer: string, inside: () => T): T {
    const { angleCloses } = this;
    this.nesting += 1;
    if (this.nesting > MAX_NESTING)
      throw new ParseError(`nested deeper than the limit of ${MAX_NESTING}`, this.position);
    this.angleCloses = closer === ">";
    const result = inside();
    if (!this.take(closer)) this.unexpected(`an operator or "${closer}"`);
    this.angleCloses = angleCloses;
    this.nesting -= 1;
    return result;
  }

  private count(): void {
    this.operations += 1;
    if (this.operations <= MAX_OPERATIONS) return;
    throw new ParseError(`an expression may have at most ${MAX_OPERATIONS} parts`, this.position);
  }

  private take(token: string): boolean {
    const start = this.position;
    this.match(SPACE);
    const isThere = this.text.startsWith(token, this.position);
    this.position = isThere ? this.position + token.length : start;
    return isThere;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  private unexpected(wanted: string): never {
    this.match(SPACE);
    const rest = this.text.slice(this.position, this.position + 12).split(/\s/)[0];
    const hint = rest?.startsWith("=") ? '; equality is written "=="' : "";
    throw new ParseError(`expected ${wanted}, found ${rest ? `"${rest}"` : "the end"}${hint}`, this.position);
  }
}

function checkArity(name: string, [least, most]: [number, number], args: Expression[], at: number): void {
  if (args.length >= least && args.length <= most) return;
  const range =
    most === Number.POSITIVE_INFINITY ? `at least ${least}` : least === most ? least : `${least} to ${most}`;
  throw new ParseError(`${name}() takes ${range} argument${most === 1 ? "" : "s"}, not ${args.length}`, at);
}
