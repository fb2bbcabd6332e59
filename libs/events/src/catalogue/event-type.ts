import type { Field } from "./fields.ts";

export interface PatternFilter {
  test: "patterns";
  field: string;
  /** The event matches when the list does not. */
  inverted?: boolean;
  ignoreCase?: boolean;
  /** A pattern without `/` tests only the last segment of the value. */
  lastSegment?: boolean;
  /** The values that the field is known to take, to catch slips. */
  known?: readonly string[];
  /** What an entry without this filter asks of an event that has the field. */
  implied?: readonly string[];
  /** An entry without this filter asks that a derived event's field be the pipeline's name. */
  impliesOwnName?: boolean;
}

export type Filter =
  | PatternFilter
  /** A push's branch or tag. With filters for only one of the two kinds, the other never matches. */
  | { test: "ref"; field: "branch" | "tag"; inverted?: boolean }
  | { test: "paths"; field: "changedFiles"; inverted?: boolean }
  | { test: "at-least"; field: string }
  /** When `true`, the entry also hears the reviews whose field has this value. */
  | { test: "review"; field: string; value: string };

export interface EventType {
  name: string;
  group: string;
  about: string;
  fields: Record<string, Field>;
  filters: Record<string, Filter>;
  /** The type of the events that this entry of `on:` hears, when that is not its own name. */
  hears?: string;
  /** `[skip ci]` and its kin in the commit message hold it back. */
  skippable?: boolean;
  /** Keys that other systems accept here and that have no effect, each with the reason. */
  ignoredKeys?: Record<string, string>;
}

export const patternsOn = (field: string, options: Partial<PatternFilter> = {}): PatternFilter => ({
  test: "patterns",
  field,
  ...options,
});

export const REPOS: PatternFilter = patternsOn("repo", { lastSegment: true });

/** A filter under its key, and its opposite under `key-ignore`. */
export const withIgnore = (key: string, filter: Filter & { inverted?: boolean }): Record<string, Filter> => ({
  [key]: filter,
  [`${key}-ignore`]: { ...filter, inverted: true } as Filter,
});
