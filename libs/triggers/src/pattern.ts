import { LRUCache } from "lru-cache";
import { RE2JS } from "re2js";

const LONGEST_PATTERN = 1024;
const CLASS = /^\[((?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|[a-zA-Z\d_.])+-?)\]/;

type Gap = (middle: string) => boolean;

/** The wildcards that nearly every pattern has, which need no regular expression. */
const GAPS = new Map<string, Gap>([
  ["[^/]*", (middle) => !middle.includes("/")],
  [".*", () => true],
  ["(?:.*/)?[^/]*", () => true],
  ["(?:.*/)?", (middle) => middle === "" || middle.endsWith("/")],
]);

export class PatternError extends Error {}

/** One filter pattern in GitHub Actions' syntax. It matches whole values, in linear time. */
export class Pattern {
  readonly negated: boolean;
  /** What every match starts with. */
  readonly prefix: string;
  /** What every match ends with. */
  readonly suffix: string;
  /** The prefix is the only match. */
  readonly isExact: boolean;
  /** The one wildcard between the prefix and the suffix, where there is no more to it. */
  private readonly gap: Gap | undefined;
  private readonly regex: string;
  private compiled: RE2JS | undefined;

  /** Throws `PatternError`. */
  constructor(readonly text: string) {
    if (text.length > LONGEST_PATTERN) throw new PatternError(`a pattern is limited to ${LONGEST_PATTERN} characters`);
    this.negated = text.startsWith("!");
    const atoms = atomsOf(this.negated ? text.slice(1) : text);
    if (atoms.length === 0) throw new PatternError("a pattern cannot be empty");
    const isWild = ({ literal }: Atom): boolean => literal === undefined;
    const [firstWild, lastWild] = [atoms.findIndex(isWild), atoms.findLastIndex(isWild)];
    const spelt = (part: Atom[]): string => part.map(({ literal }) => literal).join("");
    this.isExact = firstWild === -1;
    this.prefix = spelt(this.isExact ? atoms : atoms.slice(0, firstWild));
    this.suffix = this.isExact ? this.prefix : spelt(atoms.slice(lastWild + 1));
    const middle = atoms
      .slice(firstWild, lastWild + 1)
      .map(({ regex }) => regex)
      .join("");
    this.gap = GAPS.get(middle);
    this.regex = this.isExact || this.gap ? "" : middle;
  }

  /** Whether the value has this shape, whatever a leading `!` says. */
  fits(value: string): boolean {
    if (this.isExact) return value === this.prefix;
    const { prefix, suffix } = this;
    if (value.length < prefix.length + suffix.length || !value.startsWith(prefix) || !value.endsWith(suffix))
      return false;
    const middle = value.slice(prefix.length, value.length - suffix.length);
    if (this.gap) return this.gap(middle);
    // Most of a large store's patterns never meet a value with their prefix and suffix.
    this.compiled ??= RE2JS.compile(this.regex, RE2JS.DOTALL);
    return this.compiled.matches(middle);
  }
}

const known = new LRUCache<string, Pattern>({ max: 2000 });

/** Common patterns are parsed and compiled once. Throws `PatternError`. */
export function patternOf(text: string): Pattern {
  const pattern = known.get(text) ?? new Pattern(text);
  known.set(text, pattern);
  return pattern;
}

interface Atom {
  regex: string;
  literal?: string;
  repeatable: boolean;
}

function atomsOf(text: string): Atom[] {
  const atoms: Atom[] = [];
  for (let at = 0; at < text.length; ) {
    const [atom, length] = nextAtom(text, at, atoms);
    atoms.push(atom);
    at += length;
  }
  return atoms;
}

function nextAtom(text: string, at: number, before: Atom[]): [Atom, number] {
  const rest = text.slice(at);
  const [first = "", second] = rest;
  const stars = /^\*+/.exec(rest)?.[0].length ?? 0;
  const isWholeSegment = rest[stars] === "/" && (at === 0 || text[at - 1] === "/");
  if (stars > 1 && isWholeSegment) return [{ regex: "(?:.*/)?", repeatable: false }, stars + 1];
  if (stars > 0) return [{ regex: stars > 1 ? ".*" : "[^/]*", repeatable: false }, stars];
  if (first === "?" || first === "+") {
    const previous = before.pop();
    if (previous?.repeatable) return [{ regex: previous.regex + first, repeatable: false }, 1];
    throw new PatternError(
      `"${first}" repeats the character before it, and there is none; write "\\${first}" for itself`,
    );
  }
  if (first === "[") return classAtom(rest);
  if (first !== "\\") return [literalAtom(first), first.length];
  if (second === undefined) throw new PatternError('a pattern cannot end in "\\"');
  return [literalAtom(second), 1 + second.length];
}

const literalAtom = (literal: string): Atom => ({
  regex: `\\x{${literal.codePointAt(0)?.toString(16)}}`,
  literal,
  repeatable: true,
});

function classAtom(rest: string): [Atom, number] {
  const [whole, members = ""] = CLASS.exec(rest) ?? [];
  const isBackwards = [...members.matchAll(/(.)-(.)/g)].some(([, low = "", high = ""]) => low > high);
  if (whole && !isBackwards) return [{ regex: whole, repeatable: true }, whole.length];
  throw new PatternError('"[…]" takes letters, digits and ranges such as a-z; write "\\[" for a bracket');
}
