import { isJsonObject, type Json, stringifyJson } from "@switchyard/values";

const MOST_ITEMS = 100;
const LONGEST_TEXT = 4000;
const LONGEST_REPLY = 100_000;
/** What a caller may store again must come whole. */
const WHOLE_TEXTS = ["yaml", "text", "lastLines"];

function compacted(value: Json, isWhole: boolean): Json {
  if (typeof value === "string") {
    return isWhole || value.length <= LONGEST_TEXT
      ? value
      : `${value.slice(0, LONGEST_TEXT)}… (${value.length} characters in all)`;
  }
  if (Array.isArray(value)) {
    const more = value.length > MOST_ITEMS ? [`… ${value.length - MOST_ITEMS} more`] : [];
    return [...value.slice(0, MOST_ITEMS).map((item) => compacted(item, false)), ...more];
  }
  if (!isJsonObject(value)) return value;
  const filled = Object.entries(value).filter(
    ([key, item]) => key === "items" || !(Array.isArray(item) && item.length === 0),
  );
  return Object.fromEntries(filled.map(([key, item]) => [key, compacted(item, WHOLE_TEXTS.includes(key))]));
}

/** JSON for a model's context: without empty lists, and with every cut marked. */
export function compactText(value: object): string {
  const text = stringifyJson(compacted(value as Json, false));
  if (text.length <= LONGEST_REPLY) return text;
  return `${text.slice(0, LONGEST_REPLY)}\n… cut at ${LONGEST_REPLY} of ${text.length} characters; the REST API has the whole`;
}
