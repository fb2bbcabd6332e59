import { toText } from "./coerce.ts";
import { TESTS } from "./operators.ts";
import { childrenOf, type Expression } from "./syntax.ts";

/**
 * Who decides a value, from the most to the least harmless: the pipeline's author; someone else, within bounds that
 * the author set; someone else; and a secret.
 */
const ORIGINS = ["file", "limited", "outside", "secret"] as const;
export type Origin = (typeof ORIGINS)[number];

/** A path that an expression reads, such as `trigger.payload.items[0]`. */
export interface Reference {
  at: number;
  root: string;
  /** The keys after the root, up to the first that is computed. */
  keys: string[];
  /** Where each of those keys stands. */
  keysAt: number[];
  /** The computed keys. */
  computed: Expression[];
  /** Whether the path goes on past `keys`. */
  isOpen: boolean;
}

export const isWithin = (origin: Origin, most: Origin): boolean => ORIGINS.indexOf(origin) <= ORIGINS.indexOf(most);

export const widestOrigin = (origins: Origin[]): Origin =>
  origins.reduce((widest, origin) => (isWithin(origin, widest) ? widest : origin), "file");

export function originOf(expression: Expression, originOfReference: (reference: Reference) => Origin): Origin {
  const widest = (parts: Expression[]): Origin => widestOrigin(parts.map((part) => originOf(part, originOfReference)));
  const reference = referenceOf(expression);
  if (reference) return widestOrigin([originOfReference(reference), widest(reference.computed)]);
  // An event that picks between two written values has written neither.
  if (expression.kind === "choice") return widest([expression.yes, expression.no]);
  const origin = widest(childrenOf(expression));
  const isTest = expression.kind === "not" || (expression.kind === "binary" && expression.operator in TESTS);
  return isTest && origin !== "file" ? "limited" : origin;
}

export function referencesIn(expression: Expression): Reference[] {
  const reference = referenceOf(expression);
  if (reference) return [reference, ...reference.computed.flatMap(referencesIn)];
  return childrenOf(expression).flatMap(referencesIn);
}

/** The expression that reads a reference, as far as its first computed key. */
export const pathOf = ({ at, root, keys }: Reference): Expression =>
  keys.reduce<Expression>((of, value) => ({ at, kind: "member", of, key: { at, kind: "literal", value } }), {
    at,
    kind: "root",
    name: root,
  });

export function* nodesIn(expression: Expression): Generator<Expression> {
  yield expression;
  for (const child of childrenOf(expression)) yield* nodesIn(child);
}

function referenceOf(expression: Expression): Reference | undefined {
  if (expression.kind === "root") {
    return { at: expression.at, root: expression.name, keys: [], keysAt: [], computed: [], isOpen: false };
  }
  if (expression.kind !== "member" && expression.kind !== "each") return undefined;
  const reference = referenceOf(expression.of);
  if (!reference) return undefined;
  const key = expression.kind === "member" ? expression.key : undefined;
  if (key?.kind !== "literal") {
    reference.isOpen = true;
    if (key) reference.computed.push(key);
  } else if (!reference.isOpen) {
    reference.keys.push(toText(key.value));
    reference.keysAt.push(key.at);
  }
  return reference;
}
