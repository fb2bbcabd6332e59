import { isJsonObject, type Json, type JsonObject } from "@switchyard/values";
import { z } from "zod";
import type { Catalogue } from "./catalogue/catalogue.ts";
import type { EventType } from "./catalogue/event-type.ts";
import { PLATFORM_EVENTS } from "./catalogue/platform-events.ts";
import { cdEventDrafts, isCdEvent } from "./cdevents.ts";
import { checkedDraft, eventTypeNamed } from "./check-fields.ts";
import type { Draft } from "./drafts.ts";
import { parseBody, readShape, within } from "./event-error.ts";
import { present } from "./views.ts";

const attributesSchema = z.object({
  specversion: z.literal("1.0", 'expected "1.0"'),
  id: z.string().min(1),
  source: z.string().min(1),
  type: z.string().min(1),
  subject: z.string().nullish(),
  datacontenttype: z.string().nullish(),
  data_base64: z.base64().nullish(),
});

export const isCloudEvent = (body: Json): body is JsonObject =>
  isJsonObject(body) && body.specversion !== undefined && body.event === undefined;

export const isJsonMediaType = (type: string): boolean => /^[^;]*[/+]json\s*(?:;|$)/i.test(type);

/** The attributes of a binary-mode CloudEvent, from its `ce-` headers. */
export function cloudEventAttributes(headers: Record<string, string>): JsonObject | undefined {
  if (headers["ce-specversion"] === undefined) return undefined;
  const attributes = Object.entries(headers).filter(([name]) => name.startsWith("ce-"));
  return Object.fromEntries(attributes.map(([name, value]) => [name.slice("ce-".length), percentDecoded(value)]));
}

export function cloudEventDrafts(event: Json, catalogue: Catalogue, maxDepth?: number): Draft[] {
  const { id, source, type, subject, datacontenttype, data_base64 } = readShape(attributesSchema, event);
  let data: Json = (isJsonObject(event) ? event.data : undefined) ?? {};
  if (data_base64) {
    const text = Buffer.from(data_base64, "base64").toString();
    const isJson = isJsonMediaType(datacontenttype ?? "application/json");
    data = isJson ? within("data_base64", () => parseBody(text, maxDepth)) : text;
  }
  if (isCdEvent(data) && !catalogue.has(type)) return within("data", () => cdEventDrafts(data));
  const eventType = typeFor(type, catalogue);
  const fields = { ...present({ subject }), ...(isJsonObject(data) ? data : { data }) };
  return [{ ...within("data", () => checkedDraft(eventType, fields)), deliveryId: JSON.stringify([source, id]) }];
}

// Only platform events go by the last segment: `com.example.row.delete` is no forge's `delete`.
function typeFor(name: string, catalogue: Catalogue): EventType {
  const last = name.slice(name.lastIndexOf(".") + 1);
  const known = catalogue.get(name) ?? PLATFORM_EVENTS.find((type) => type.name === last);
  return known ?? eventTypeNamed(catalogue, name, "type");
}

function percentDecoded(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    return value; // Many senders do not encode, so a bare "%" stands for itself.
  }
}
