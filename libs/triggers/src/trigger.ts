import type { Envelope } from "@switchyard/events";
import type { PatternList } from "./pattern-list.ts";
import type { Schedule } from "./schedule.ts";

/** The part of an event that matching reads. */
export type Subject = Pick<Envelope, "type" | "trigger" | "derived" | "manual" | "tickOf" | "replay">;

/** The one pipeline that an event is meant for, if it is not for all. */
export const addresseeOf = ({ manual, tickOf, replay }: Subject): string | undefined =>
  replay?.pipeline ?? manual?.pipeline ?? tickOf;

export interface ListTest {
  /** The key under which the pipeline wrote it. */
  filter: string;
  field: string;
  list: PatternList;
  inverted: boolean;
}

export type Clause =
  /** An `implied` list is a default, which an event without the field passes. */
  | ({ kind: "patterns"; implied?: boolean } & ListTest)
  | ({ kind: "paths" } & ListTest)
  | { kind: "ref"; branch?: ListTest; tag?: ListTest }
  | { kind: "at-least"; filter: string; field: string; minimum: number }
  | { kind: "own-name"; filter: string; field: string }
  | { kind: "not-deleted" }
  | { kind: "not-missed" }
  | { kind: "no-skip-marker" };

/** One entry of `on:`. All its clauses must hold. */
export interface Trigger {
  /** The name that the pipeline wrote. */
  event: string;
  /** The type of the events that it hears. */
  hears: string;
  clauses: Clause[];
  schedule?: Schedule;
}

/** The texts that a filter tests in a field: none when the field is absent, several when it is a list. */
export function textsOf({ trigger }: Subject, field: string): string[] {
  const value = Object.hasOwn(trigger, field) ? trigger[field] : undefined;
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value.map(String) : [String(value)];
}

/** Tags bypass `paths`, and so does an event whose files are not known. */
export const bypassesPaths = ({ trigger }: Subject): boolean =>
  trigger.tag !== undefined || !Array.isArray(trigger.changedFiles);
