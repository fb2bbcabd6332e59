import type { Envelope } from "@switchyard/events";
import { isJsonObject, type Json } from "@switchyard/values";

function textsIn(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(textsIn);
  if (isJsonObject(value)) return Object.values(value).flatMap(textsIn);
  return value === undefined || value === null ? [] : [String(value).toLowerCase()];
}

/** Every word must be part of the event's id, type, source or some trigger field; `field=text`, part of that field. */
export function searchFor(query: string): (envelope: Envelope) => boolean {
  const terms = query
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => {
      const [, field, text = word] = /^(?:trigger\.)?(\w+)=(.*)$/.exec(word) ?? [];
      return { field, text: text.toLowerCase(), word: word.toLowerCase() };
    });
  return ({ id, type, source, trigger }) => {
    const fields: Record<string, Json> = { id, type, source, ...trigger };
    const has = (value: Json | undefined, text: string): boolean => textsIn(value).some((each) => each.includes(text));
    return terms.every(({ field, text, word }) =>
      field !== undefined && Object.hasOwn(fields, field)
        ? has(fields[field], text)
        : has([id, type, source, trigger], word),
    );
  };
}
