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
  /** How much of a value the text is. */
  part: "whole" | "prefix" | "suffix";
}

/** For each pattern of a clause, the keys that would do. An event that passes the clause has all those of some pattern. */
export type KeyChoices = IndexKey[][];

/** `undefined` when the clause has no such keys. Those of `paths` find nothing for an event that bypasses it. */
export function keysOf(clause: Clause, pipeline: string): KeyChoices | undefined {
  if (clause.kind === "patterns" && !clause.implied) return listKeys(clause);
  if (clause.kind === "paths") return listKeys(clause, bypassesPaths);
  if (clause.kind === "ref") {
    const keys = [clause.branch, clause.tag].flatMap((test) => (test ? [listKeys(test)] : []));
    return keys.every((each) => each !== undefined) ? keys.flat() : undefined;
  }
  if (clause.kind !== "own-name") return undefined;
  const read = (subject: Subject): string[] | undefined =>
    subject.derived ? textsOf(subject, clause.field).map((name) => name.toLowerCase()) : undefined;
  return [[{ dimension: { name: `own name in ${clause.field}`, read }, text: pipeline.toLowerCase(), part: "whole" }]];
}

function listKeys(
  { field, list, inverted }: ListTest,
  bypasses?: (subject: Subject) => boolean,
): KeyChoices | undefined {
  if (inverted) return undefined;
  const choices = list.patterns
    .filter(({ negated }) => !negated)
    .map((pattern): IndexKey[] => {
      const dimension = fieldDimension(
        field,
        list.options.ignoreCase === true,
        list.testsLastSegment(pattern),
        bypasses,
      );
      if (pattern.isExact) return [{ dimension, text: pattern.prefix, part: "whole" }];
      return (["prefix", "suffix"] as const).flatMap((part) =>
        pattern[part] ? { dimension, text: pattern[part], part } : [],
      );
    });
  return choices.every((keys) => keys.length > 0) ? choices : undefined;
}

function fieldDimension(
  field: string,
  ignoreCase: boolean,
  lastSegment: boolean,
  bypasses: ((subject: Subject) => boolean) | undefined,
): Dimension {
  return {
    name: `${field} ${ignoreCase} ${lastSegment} ${bypasses !== undefined}`,
    read(subject) {
      if (bypasses?.(subject)) return [];
      const values = textsOf(subject, field).map((value) => (ignoreCase ? value.toLowerCase() : value));
      return lastSegment ? values.map(lastSegmentOf) : values;
    },
  };
}
