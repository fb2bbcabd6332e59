import {
  type Attributes,
  type Context,
  context,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import { messageOf } from "@switchyard/values";

// Until a process registers a tracer, these calls do nothing and no header is sent.
const tracer = trace.getTracer("switchyard");

export const TRACE_HEADER = "traceparent";

/** The fields of a message that are worth finding its span by. None holds event text or a secret. */
const ATTRIBUTES = { runId: "run", eventId: "event", pipeline: "pipeline", stepKey: "step", kind: "input" };

const isTracing = (): boolean => propagation.fields().length > 0;

const contextOf = (traceparent: string | undefined): Context =>
  traceparent ? propagation.extract(ROOT_CONTEXT, { [TRACE_HEADER]: traceparent }) : ROOT_CONTEXT;

/** The span in progress, in W3C form. */
export function currentTraceparent(): string | undefined {
  if (!isTracing()) return undefined;
  const carrier: Record<string, string> = {};
  propagation.inject(context.active(), carrier);
  return carrier[TRACE_HEADER];
}

/** What `work` sends belongs to this trace, whichever one woke it. */
export const inTrace = <T>(traceparent: string | undefined, work: () => T): T =>
  traceparent ? context.with(contextOf(traceparent), work) : work();

/** Runs the handler of a message as a child of the span that sent it. */
export async function traceHandling(
  name: string,
  traceparent: string | undefined,
  value: unknown,
  handle: () => Promise<void>,
): Promise<void> {
  if (!isTracing()) return handle();
  const parent = contextOf(traceparent);
  const span = tracer.startSpan(name, { kind: SpanKind.CONSUMER }, parent);
  if (span.isRecording()) span.setAttributes(attributesOf(Object(value)));
  try {
    await context.with(trace.setSpan(parent, span), handle);
  } catch (error) {
    span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(error) });
    throw error;
  } finally {
    span.end();
  }
}

function attributesOf(message: Record<string, unknown>): Attributes {
  const fields: Record<string, unknown> = "receivedAt" in message ? { eventId: message.id } : message;
  const found = Object.entries(ATTRIBUTES).filter(([field]) => typeof fields[field] === "string");
  return Object.fromEntries(found.map(([field, name]) => [`switchyard.${name}`, String(fields[field])]));
}
