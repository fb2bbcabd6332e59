import { LRUCache } from "lru-cache";
import { PatternList } from "./pattern-list.ts";
import { bypassesPaths, type Clause, type ListTest, type Subject, textsOf } from "./trigger.ts";

/** Clauses that are tried before any reason is worded. An event that fails one cannot match. */
export type Sieve = readonly Clause[];

// Thousands of pipelines say `branches: main`. One copy takes less memory, and stays in the processor's cache.
const sharedClauses = new LRUCache<string, Clause>({ max: 2000 });
const sharedSieves = new LRUCache<string, Sieve>({ max: 2000 });

function shared<T extends object>(cache: LRUCache<string, T>, key: string, own: T): T {
  const value = cache.get(key) ?? own;
  cache.set(key, value);
  return value;
}

const signatureOf = (clause: Clause): string =>
  JSON.stringify(clause, (_key, value) =>
    value instanceof PatternList ? [value.options.ignoreCase, value.options.lastSegment, value.texts] : value,
  );

export const sharedClause = (clause: Clause): Clause => shared(sharedClauses, signatureOf(clause), clause);

export function sieveOf(clauses: Clause[]): Sieve {
  const own = clauses.filter(
    (clause) => clause.kind === "ref" || clause.kind === "paths" || (clause.kind === "patterns" && !clause.implied),
  );
  return shared(sharedSieves, own.map(signatureOf).join(), own);
}

const passesList = ({ field, list, inverted }: ListTest, subject: Subject): boolean =>
  textsOf(subject, field).some((value) => list.matches(value) !== inverted);

export function passes(sieve: Sieve, subject: Subject): boolean {
  for (const clause of sieve) {
    if (clause.kind === "paths" && bypassesPaths(subject)) continue;
    const test = clause.kind === "ref" ? (subject.trigger.tag === undefined ? clause.branch : clause.tag) : clause;
    if (test && "list" in test && !passesList(test, subject)) return false;
  }
  return true;
}
