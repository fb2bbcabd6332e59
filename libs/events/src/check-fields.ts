import {
  hintFor,
  isJsonObject,
  type Json,
  type JsonObject,
  numberFromText,
  stringifyJson,
  WrittenNumber,
} from "@switchyard/values";
import type { Catalogue } from "./catalogue/catalogue.ts";
import type { EventType } from "./catalogue/event-type.ts";
import { type FieldType, fieldsNamed } from "./catalogue/fields.ts";
import type { Draft } from "./drafts.ts";
import { EventError, type EventProblem } from "./event-error.ts";
import { present } from "./views.ts";

const isNumber = (value: Json): boolean => typeof value === "number" || value instanceof WrittenNumber;
const asText = (value: Json): string | undefined =>
  typeof value === "string" || isNumber(value) ? String(value) : undefined;

function asList(value: Json): Json | undefined {
  const items = (Array.isArray(value) ? value : [value]).map(asText);
  return items.every((item) => item !== undefined) ? items : undefined;
}

function asNumber(value: Json): Json | undefined {
  if (typeof value === "string") return numberFromText(value.trim());
  return isNumber(value) ? value : undefined;
}

function asBoolean(value: Json): Json | undefined {
  const word = typeof value === "string" || typeof value === "boolean" ? String(value).toLowerCase() : "";
  return word === "true" || word === "false" ? word === "true" : undefined;
}

// Templates and shells can often send only text, so each type also takes its value written as text.
const READERS: Record<FieldType, { wanted: string; read(value: Json): Json | undefined }> = {
  string: { wanted: "text", read: asText },
  number: { wanted: "a number", read: asNumber },
  boolean: { wanted: "true or false", read: asBoolean },
  list: { wanted: "a list of texts", read: asList },
  object: { wanted: "an object", read: (value) => (isJsonObject(value) ? value : undefined) },
};

const TRUST_FIELDS = fieldsNamed("trusted", "fork");
const LONGEST_QUOTE = 60;

/** A value as a message shows it. */
export function quoted(value: Json): string {
  const text = stringifyJson(typeof value === "string" ? value.slice(0, 2 * LONGEST_QUOTE) : value);
  return text.length > 2 * LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Throws `EventError` for a name that the catalogue lacks. */
export function eventTypeNamed(catalogue: Catalogue, name: string, field = "event"): EventType {
  const type = catalogue.get(name);
  if (type) return type;
  const hint = hintFor(name, catalogue.keys()) || '; declare it under "eventTypes" in the config file';
  throw EventError.at(field, `unknown event type ${quoted(name)}${hint}`);
}

/** An event from fields that its sender chose. Known ones get their type, and others are kept. Throws `EventError`. */
export function checkedDraft(type: EventType, given: JsonObject): Draft {
  const trigger = present(given);
  const problems: EventProblem[] = [];
  for (const [field, known] of Object.entries({ ...TRUST_FIELDS, ...type.fields })) {
    const value = Object.hasOwn(trigger, field) ? trigger[field] : undefined;
    if (value === undefined) continue;
    const { wanted, read } = READERS[known.type];
    const typed = read(value);
    if (value === "" && known.type !== "string") delete trigger[field];
    else if (typed !== undefined) trigger[field] = typed;
    else problems.push({ field, message: `expected ${wanted}, got ${quoted(value)}` });
  }
  if (problems.length > 0) throw new EventError(problems);
  return { type: type.hears ?? type.name, trigger: { ...impliedFields(type, trigger), ...trigger } };
}

/** `ref`, with the branch or tag that it names. */
export function refFields(ref: string): JsonObject {
  const [, kind, name = ""] = /^refs\/(heads|tags)\/(.+)$/s.exec(ref) ?? [];
  return { ref, ...(kind && { [kind === "heads" ? "branch" : "tag"]: name }) };
}

function impliedFields(type: EventType, { ref, branch, tag, sourceBranch, fork }: JsonObject): JsonObject {
  const trust = present({ trusted: fork === true ? false : undefined });
  if (type.fields.sourceBranch) return present({ ...trust, branch: sourceBranch, sourceBranch: branch });
  if (!type.fields.ref) return trust;
  if (typeof ref === "string") return { ...trust, ...refFields(ref) };
  if (typeof tag === "string") return { ...trust, ref: `refs/tags/${tag}` };
  return typeof branch === "string" ? { ...trust, ref: `refs/heads/${branch}` } : trust;
}
