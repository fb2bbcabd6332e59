import { deriveId, type JsonObject, stringifyJson } from "@switchyard/values";
import type { Envelope } from "./envelope.ts";
import { EventError } from "./event-error.ts";

export const MOST_EVENTS_IN_A_BODY = 1000;

/** An event before it has an id. */
export interface Draft
  extends Pick<Envelope, "type" | "trigger" | "lookups" | "derived" | "byOwnIdentity" | "tickOf" | "manual"> {
  /** Tells it from the other events of its type in the same delivery. */
  key?: string;
  /** Replace the delivery's, for an event that has an id or a body of its own. */
  deliveryId?: string;
  payload?: string;
}

export interface Arrival extends Pick<Envelope, "source" | "receivedAt" | "forge" | "connector"> {
  deliveryId: string;
  headers?: Record<string, string>;
  payload?: string;
}

export function refuseTooMany(count: number): void {
  if (count <= MOST_EVENTS_IN_A_BODY) return;
  throw EventError.at("body", `it holds ${count} events, past the limit of ${MOST_EVENTS_IN_A_BODY}`);
}

/** The same delivery always gives the same ids. */
export function envelopeOf(arrival: Arrival, draft: Draft): Envelope {
  const { source, receivedAt, forge, connector, headers = {} } = arrival;
  const { key = "", deliveryId = arrival.deliveryId, payload = arrival.payload ?? "{}", ...event } = draft;
  const id = deriveId("event", source, deliveryId, event.type, key);
  return { v: 1, id, source, receivedAt, forge, connector, headers, payload, ...event };
}

export interface ManualStart {
  pipeline: string;
  inputs: JsonObject;
  deliveryId: string;
  receivedAt: string;
  actor?: string;
}

export function manualEvent({ pipeline, inputs, deliveryId, receivedAt, actor }: ManualStart): Envelope {
  const trigger: JsonObject = actor === undefined ? {} : { actor };
  return envelopeOf(
    { source: "manual", deliveryId, receivedAt, payload: stringifyJson({ inputs }) },
    { type: "workflow_dispatch", key: pipeline, trigger, manual: { pipeline, inputs } },
  );
}

export interface Tick {
  pipeline: string;
  name: string;
  cron: string;
  scheduledAt: string;
  receivedAt: string;
  missed: boolean;
}

export function tickEvent({ pipeline, name, cron, scheduledAt, receivedAt, missed }: Tick): Envelope {
  return envelopeOf(
    { source: "schedule", deliveryId: scheduledAt, receivedAt },
    { type: "schedule", key: pipeline, tickOf: pipeline, trigger: { scheduleName: name, cron, scheduledAt, missed } },
  );
}

export interface Replaying {
  by: string;
  pipeline?: string | undefined;
  /** The same key gives the same copy. */
  key: string;
  receivedAt: string;
}

/** A new event with all that the first had, its trust included. */
export function replayedEvent(original: Envelope, { by, pipeline, key, receivedAt }: Replaying): Envelope {
  const id = deriveId("replay", original.id, pipeline ?? "", key);
  return { ...original, id, receivedAt, replay: { of: original.id, by, pipeline } };
}
