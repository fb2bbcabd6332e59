import { lastSegmentOf } from "./pattern-list.ts";
import { bypassesPaths, type Clause, type ListTest, type Subject, textsOf } from "./trigger.ts";

/** One way to read an event for the index. */
export interface Dimension {
  name: string;
  /** `undefined` when the event can pass whatever its value is. */
  read(subject: Subject): string[] | undefined;
}

export interface IndexKey {
  dimension: Dimension;
  text: string;
  isExact: boolean;
}

/** Keys of which an event that passes the clause has at least one, or `undefined` when there are no such keys. */
export function keysOf(clause: Clause, pipeline: string): IndexKey[] | undefined {
  if (clause.kind === "patterns" && !clause.implied) return listKeys(clause);
  if (clause.kind === "paths") return listKeys(clause, bypassesPaths);
  if (clause.kind === "ref") {
    const keys = [clause.branch, clause.tag].flatMap((test) => (test ? [listKeys(test)] : []));
    return keys.every((each) => each !== undefined) ? keys.flat() : undefined;
  }
  if (clause.kind !== "own-name") return undefined;
  const read = (subject: Subject): string[] | undefined =>
    subject.derived ? textsOf(subject, clause.field).map((name) => name.toLowerCase()) : undefined;
  return [{ dimension: { name: `own name in ${clause.field}`, read }, text: pipeline.toLowerCase(), isExact: true }];
}

function listKeys(
  { field, list, inverted }: ListTest,
  bypasses?: (subject: Subject) => boolean,
): IndexKey[] | undefined {
  const positive = list.patterns.filter(({ negated }) => !negated);
  if (inverted || positive.some(({ prefix }) => prefix === "")) return undefined;
  return positive.map((pattern) => ({
    dimension: fieldDimension(field, list.options.ignoreCase === true, list.testsLastSegment(pattern), bypasses),
    text: pattern.prefix,
    isExact: pattern.isExact,
  }));
}

function fieldDimension(
  field: string,
  ignoreCase: boolean,
  lastSegment: boolean,
  bypasses: ((subject: Subject) => boolean) | undefined,
): Dimension {
  return {
    name: JSON.stringify([field, ignoreCase, lastSegment, bypasses !== undefined]),
    read(subject) {
      if (bypasses?.(subject)) return undefined;
      const values = textsOf(subject, field).map((value) => (ignoreCase ? value.toLowerCase() : value));
      return lastSegment ? values.map(lastSegmentOf) : values;
    },
  };
}
