import { stringifyJson } from "@switchyard/values";
import { type FastifyBaseLogger, type FastifyInstance, fastify, LogController } from "fastify";
import { Histogram, Registry } from "prom-client";
import { HttpProblem, replyWithProblem } from "./problems.ts";
import { boundLargeBodies } from "./receiving.ts";
import { traceRequests } from "./tracing.ts";

export interface AppOptions {
  log: FastifyBaseLogger;
  bodyLimit: number;
  /** The services' metrics, and the process's own. */
  registries: [Registry, Registry];
  /** Why the process should get no traffic, if it should not. */
  whyNotReady(): string | undefined;
}

/** The routes and manners that every process has, whichever services it runs. */
export function createApp({ log, bodyLimit, registries, whyNotReady }: AppOptions): FastifyInstance {
  const app = fastify({
    loggerInstance: log,
    // No line is logged for a request that goes well, so none needs a logger of its own.
    childLoggerFactory: (parent) => parent,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit,
    pluginTimeout: 0,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1024 },
    frameworkErrors: replyWithProblem,
  });
  traceRequests(app);
  boundLargeBodies(app, bodyLimit);
  app.setErrorHandler(replyWithProblem);
  app.setReplySerializer((payload) => stringifyJson(payload));

  const refuseUnlessReady = (): void => {
    const reason = whyNotReady();
    if (reason) throw new HttpProblem(503, reason);
  };
  app.setNotFoundHandler(({ method, url }) => {
    refuseUnlessReady(); // The route may belong to a service that has yet to start.
    throw new HttpProblem(404, `there is no route ${method} ${url.split("?")[0]}`);
  });
  app.get("/healthz", () => ({ status: "ok" }));
  app.get("/readyz", () => {
    refuseUnlessReady();
    return { status: "ready" };
  });
  app.get("/metrics", (_request, reply) => {
    reply.type(Registry.PROMETHEUS_CONTENT_TYPE);
    return Registry.merge(registries).metrics();
  });

  const durations = new Histogram({
    name: "switchyard_http_request_duration_seconds",
    help: "Time to answer an HTTP request",
    labelNames: ["method", "route", "status"],
    registers: [registries[0]],
  });
  app.addHook("onResponse", ({ method, routeOptions }, reply, done) => {
    const labels = { method, route: routeOptions.url ?? "unknown", status: reply.statusCode };
    durations.observe(labels, reply.elapsedTime / 1000);
    done();
  });
  return app;
}
