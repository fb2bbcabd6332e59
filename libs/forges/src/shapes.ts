import { type Draft, EventError, present, refChangeOf } from "@switchyard/events";
import { type Json, WrittenNumber } from "@switchyard/values";
import { z } from "zod";
import type { Ignored, RequestHeaders } from "./forge.ts";

/** Forges write an absent text as null or "". */
export const maybeText = z
  .string()
  .nullish()
  .transform((text) => text || undefined);
export const maybeFlag = z.boolean().nullish();
export const maybeId = z
  .union([z.string(), z.number(), z.instanceof(WrittenNumber)])
  .transform(String)
  .nullish();
/** All zeros stands for no commit. */
export const maybeSha = maybeText.transform((sha) => (sha && /^0+$/.test(sha) ? undefined : sha));

const paths = z.array(z.string()).nullish();
export const commitFiles = z.object({ added: paths, modified: paths, removed: paths });
export const listedCommit = commitFiles.extend({ id: maybeText, message: maybeText });

export type Fields = Record<string, Json | undefined>;

export const eventOf = (type: string, fields: Fields): Draft => ({ type, trigger: present(fields) });

export const unused = (kind: string): Ignored => ({ ignored: `no event is made from "${kind.slice(0, 100)}"` });

export function requiredHeader(headers: RequestHeaders, ...names: [string, ...string[]]): string {
  const value = names.map((name) => headers[name.toLowerCase()]).find(Boolean);
  if (value === undefined) throw EventError.at(names[0], "the header is missing");
  return value;
}

export const distinct = (names: (string | null | undefined)[]): string[] =>
  [...new Set(names.filter((name): name is string => Boolean(name)))].sort();

/** Every file of a push's commits, or `undefined` when the list does not tell. */
export function filesOf(commits: z.infer<typeof commitFiles>[], isCut: boolean): string[] | undefined {
  if (isCut || commits.length === 0) return undefined;
  const files = new Set<string>();
  for (const { added, modified, removed } of commits) {
    if (!added && !modified && !removed) return undefined;
    for (const list of [added, modified, removed]) for (const file of list ?? []) if (file) files.add(file);
  }
  return [...files].sort();
}

/** A push, and the `create` or `delete` that its forge does not send. */
export function withRefChange(push: Draft, isNewRef: boolean): Draft[] {
  if (push.trigger.deleted) return [push, refChangeOf(push, "delete")];
  return isNewRef ? [push, refChangeOf(push, "create")] : [push];
}

/** Whether two repositories differ, or `undefined` when the payload does not tell. */
export const differ = (one: string | null | undefined, other: string | null | undefined): boolean | undefined =>
  one && other ? one !== other : undefined;

/** A table's own entry, never one that every object inherits. */
export const entryIn = <T>(table: Record<string, T>, key: string | undefined): T | undefined =>
  key !== undefined && Object.hasOwn(table, key) ? table[key] : undefined;
