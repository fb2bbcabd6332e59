import { context, propagation, ROOT_CONTEXT, type Span, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import type { FastifyInstance, FastifyRequest } from "fastify";

export interface Tracing {
  /** Sends the spans that are still held. */
  stop(): Promise<void>;
}

/** Turns tracing on if the standard `OTEL_*` variables name a collector. Otherwise the SDK is not even loaded. */
export async function startTracing(serviceName: string): Promise<Tracing | undefined> {
  const { env } = process;
  const hasCollector = env.OTEL_EXPORTER_OTLP_ENDPOINT || env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT;
  if (!hasCollector || env.OTEL_SDK_DISABLED?.toLowerCase() === "true") return undefined;
  return (await import("./tracing-sdk.ts")).register(serviceName);
}

/** Makes a span of each request that changes something. Reads and probes would only be noise. */
export function traceRequests(app: FastifyInstance): void {
  if (propagation.fields().length === 0) return; // No SDK is registered.
  const tracer = trace.getTracer("switchyard");
  const spans = new WeakMap<FastifyRequest, Span>();
  app.addHook("preHandler", (request, _reply, done) => {
    const { method, headers, routeOptions } = request;
    // The route's pattern, never the URL, which can hold a source's token.
    const route = routeOptions.url;
    if (method === "GET" || method === "HEAD" || !route) return done();
    const parent = propagation.extract(ROOT_CONTEXT, headers);
    const attributes = { "http.request.method": method, "http.route": route };
    const span = tracer.startSpan(`${method} ${route}`, { kind: SpanKind.SERVER, attributes }, parent);
    spans.set(request, span);
    context.with(trace.setSpan(parent, span), done);
  });
  app.addHook("onSend", (request, { statusCode }, _payload, done) => {
    const span = spans.get(request)?.setAttribute("http.response.status_code", statusCode);
    if (statusCode >= 500) span?.setStatus({ code: SpanStatusCode.ERROR });
    span?.end();
    done();
  });
}
