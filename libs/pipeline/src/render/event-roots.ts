import { codebaseView, type Envelope, triggerView } from "@switchyard/events";
import { Lazy, memberOf, type Value } from "@switchyard/expression";
import { isJsonObject, type Json, type JsonObject, parseJson } from "@switchyard/values";

/** Ingest has held the body to the operator's own limit. */
const ANY_DEPTH = Number.POSITIVE_INFINITY;
const payloads = new WeakMap<Envelope, Json>();

function payloadOf(event: Envelope): Json {
  const payload = payloads.get(event) ?? parseJson(event.payload || "null", ANY_DEPTH);
  payloads.set(event, payload);
  return payload;
}

/** `trigger` and its short forms. `fallback` gives the value of a field that the event lacks. */
export function eventRoot(name: string, event: Envelope, fallback: (field: string) => Json): Value | undefined {
  const field = (key: string): Value => {
    if (key === "payload") return payloadOf(event);
    if (key === "header")
      return new Lazy(
        (header) => memberOf(event.headers, header.toLowerCase()),
        () => event.headers,
      );
    return memberOf(triggerView(event), key) ?? fallback(key);
  };
  if (name === "trigger") return new Lazy(field, () => triggerView(event));
  if (name === "branch" || name === "event") return field(name);
  if (name === "eventPayload") return payloadOf(event);
  return name === "codebase" ? codebaseView(event) : undefined;
}

/** The inputs that came with a manual start, or with a `workflow_dispatch` that was sent as an event. */
export function givenInputs(event: Envelope): JsonObject {
  const sent = event.type === "workflow_dispatch" ? event.trigger.inputs : undefined;
  return event.manual?.inputs ?? (isJsonObject(sent) ? sent : {});
}
