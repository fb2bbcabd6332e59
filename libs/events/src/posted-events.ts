import { randomUUID } from "node:crypto";
import { isJsonObject, type Json, stringifyJson } from "@switchyard/values";
import { BUILT_IN_EVENTS, type Catalogue } from "./catalogue/catalogue.ts";
import { cdEventDrafts, isCdEvent } from "./cdevents.ts";
import { checkedDraft, eventTypeNamed } from "./check-fields.ts";
import { cloudEventAttributes, cloudEventDrafts, isCloudEvent, isJsonMediaType } from "./cloud-events.ts";
import { type Draft, envelopeOf, refuseTooMany } from "./drafts.ts";
import type { Envelope } from "./envelope.ts";
import { EventError, parseBody, within } from "./event-error.ts";
import { mentionDrafts } from "./mentions.ts";
import { refChangeOf } from "./ref-changes.ts";

export const BUILT_IN_SOURCE = "events";

export interface Posting {
  text: string;
  /** By lower-case name, without credentials. */
  headers?: Record<string, string>;
  catalogue?: Catalogue;
  maxDepth?: number;
}

/** The events of a body as `/hooks/events` takes it: a plain event, a CloudEvent, a CDEvent or a list of them. */
export function postedDrafts({ text, headers = {}, catalogue = BUILT_IN_EVENTS, maxDepth }: Posting): Draft[] {
  const attributes = cloudEventAttributes(headers);
  if (attributes) {
    const isJson = text !== "" && isJsonMediaType(headers["content-type"] ?? "application/json");
    const data = isJson ? parseBody(text, maxDepth) : text || {};
    const payload = isJson ? text : stringifyJson(data);
    const drafts = cloudEventDrafts({ ...attributes, data }, catalogue, maxDepth);
    return drafts.map((draft) => ({ ...draft, payload })).flatMap(withDerived);
  }
  const body = parseBody(text, maxDepth);
  if (!Array.isArray(body)) return draftsOf(body, catalogue, maxDepth).flatMap(withDerived);
  refuseTooMany(body.length);
  return body.flatMap((item, index) => {
    const drafts = within(`[${index}]`, () => draftsOf(item, catalogue, maxDepth));
    const payload = stringifyJson(item);
    return drafts.map((draft) => ({ ...draft, payload, key: draft.deliveryId ? "" : `${index}` })).flatMap(withDerived);
  });
}

/** Throws `EventError`. Without an `idempotency-key` header or an id of its own, each call gives new events. */
export function postedEvents(posting: Posting & { receivedAt?: string }): Envelope[] {
  const { text: payload, headers, receivedAt = new Date().toISOString() } = posting;
  const deliveryId = headers?.["idempotency-key"] || randomUUID();
  const arrival = { source: BUILT_IN_SOURCE, deliveryId, receivedAt, headers, payload };
  return postedDrafts(posting).map((draft) => envelopeOf(arrival, draft));
}

function draftsOf(body: Json, catalogue: Catalogue, maxDepth: number | undefined): Draft[] {
  if (!isJsonObject(body)) throw EventError.at("body", 'expected an object such as {"event": "deploy"}');
  const { event, ...fields } = body;
  if (isCdEvent(body)) return cdEventDrafts(body);
  if (isCloudEvent(body)) return cloudEventDrafts(body, catalogue, maxDepth);
  if (typeof event !== "string") throw EventError.at("event", 'expected the name of an event type, such as "deploy"');
  return [checkedDraft(eventTypeNamed(catalogue, event), fields)];
}

function withDerived(draft: Draft): Draft[] {
  if (draft.type === "push" && draft.trigger.deleted === true) return [draft, refChangeOf(draft, "delete")];
  return [draft, ...mentionDrafts(draft)];
}
