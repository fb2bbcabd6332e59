import { LRUCache } from "lru-cache";
import { bypassesPaths, type Clause, type ListTest, type Subject, textsOf } from "./trigger.ts";

/** Clauses that are tried before any reason is worded. An event that fails one cannot match. */
export type Sieve = readonly Clause[];

/** Thousands of pipelines say `branches: main`. Sharing one sieve keeps it in the processor's cache. */
const shared = new LRUCache<string, Sieve>({ max: 2000 });

function testsOf(clause: Clause): (ListTest | undefined)[] {
  if (clause.kind === "ref") return [clause.branch, clause.tag];
  return clause.kind === "paths" || (clause.kind === "patterns" && !clause.implied) ? [clause] : [];
}

export function sieveOf(clauses: Clause[]): Sieve {
  const own = clauses.filter((clause) => testsOf(clause).length > 0);
  const describe = (test: ListTest | undefined): unknown =>
    test && [test.field, test.inverted, test.list.options.ignoreCase, test.list.options.lastSegment, test.list.texts];
  const key = JSON.stringify(own.map((clause) => [clause.kind, testsOf(clause).map(describe)]));
  const sieve = shared.get(key) ?? own;
  shared.set(key, sieve);
  return sieve;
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
