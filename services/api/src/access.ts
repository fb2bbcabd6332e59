import type { Role } from "@switchyard/bus";
import { authenticate, type Caller, callerOf, forbidden } from "@switchyard/service";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { ApiContext } from "./context.ts";

const READERS: Role[] = ["viewer", "operator", "admin"];
const OPERATORS: Role[] = ["operator", "admin"];
const ADMINS: Role[] = ["admin"];

const READS = ["events", "events/:id", "events/:id/decisions", "runs", "runs/:id", "runs/:id/logs", "caches", "schema"]
  .concat("event-types", "openapi.json", "overview", "sources", "channels", "refusals", "pipelines/:name/badge")
  .concat(
    ["pipelines", "templates"].flatMap((kind) =>
      ["revisions", "revisions/:revision", "diff"].map((part) => `${kind}/:name/${part}`),
    ),
  )
  .concat(
    ["pipelines", "templates", "rules", "secrets", "connectors", "repos"].flatMap((kind) => [kind, `${kind}/:name`]),
  );
/** They have a body, but change nothing. */
const QUESTIONS = ["POST /validate", "POST /pipelines/:name/backtest"];
const OPERATIONS = [
  "POST /events/:id/replay",
  "POST /replays",
  "GET /dead-letters",
  "GET /dead-letters/:id",
  "POST /dead-letters/:id/redrive",
  "DELETE /dead-letters/:id",
  ...["runs", "pause", "resume"].map((action) => `POST /pipelines/:name/${action}`),
  ...["cancel", "approve", "reject", "retry"].map((action) => `POST /runs/:id/${action}`),
  "DELETE /caches",
  "POST /repos/:name/sync",
];

/** A route that is not listed is for admins. Storing a pipeline is one: a pipeline can read secrets. */
const ROLES_BY_ROUTE = new Map<string, Role[]>([
  ["GET /whoami", [...READERS, "sender"]],
  ...READS.map((path): [string, Role[]] => [`GET /${path}`, READERS]),
  ...QUESTIONS.map((route): [string, Role[]] => [route, READERS]),
  ...OPERATIONS.map((route): [string, Role[]] => [route, OPERATORS]),
]);
export const rolesOf = (route: string): Role[] => ROLES_BY_ROUTE.get(route) ?? ADMINS;
const RUN_TOKEN_ROUTES = ["GET /runs/:id", "GET /runs/:id/logs"];

/** Where the audit log's name for a write is not `KIND.LAST-WORD` or `KIND.METHOD`. */
const ACTIONS = new Map([
  ["POST /pipelines/:name/runs", "pipeline.start"],
  ["POST /tokens", "token.create"],
  ["DELETE /tokens/:name", "token.revoke"],
  ["DELETE /caches", "cache.clear"],
  ["POST /replays", "event.replay-period"],
  ["DELETE /dead-letters/:id", "dead-letter.drop"],
  ["PUT /pipelines/:name/badge", "badge.put"],
  ["DELETE /pipelines/:name/badge", "badge.delete"],
]);

const routeOf = ({ method, routeOptions }: FastifyRequest): string =>
  `${method === "HEAD" ? "GET" : method} ${routeOptions.url?.replace(/^\/api\/v1/, "")}`;

function actionOf(route: string): string {
  const [method = "", kind = "", ...rest] = route.split(/ ?\//);
  const word = rest.findLast((part) => !part.startsWith(":")) ?? method.toLowerCase();
  return ACTIONS.get(route) ?? `${kind.replace(/s$/, "")}.${word}`;
}

function isAllowed(caller: Caller, route: string, { id }: { id?: string }): boolean {
  if (caller.role !== "run") return rolesOf(route).includes(caller.role);
  return route === "GET /whoami" || (RUN_TOKEN_ROUTES.includes(route) && id === caller.runId);
}

/** Holds every route of the scope to the caller's role, and records each write, refused ones too, before it happens. */
export function guardRoutes(http: FastifyInstance, context: ApiContext): void {
  const { audit } = context.bus;
  const entries = new WeakMap<FastifyRequest, string>();

  async function recordIfWrite(request: FastifyRequest): Promise<void> {
    const route = routeOf(request);
    if (route.startsWith("GET ") || QUESTIONS.includes(route)) return;
    const { name, id } = Object(request.params);
    const described = request.routeOptions.config.audited?.(request);
    const details = {
      ...described?.details,
      address: request.ip,
      ...(request.headers[VIA_HEADER] === "mcp" && { via: "mcp" }),
    };
    const target = described?.target ?? name ?? id ?? "";
    entries.set(
      request,
      await audit.record({ actor: callerOf(request).name, action: actionOf(route), target, details }),
    );
  }

  http.addHook("onRequest", async (request, reply) => {
    const caller = await authenticate(context, request, reply);
    const route = routeOf(request);
    if (isAllowed(caller, route, Object(request.params))) return;
    await recordIfWrite(request);
    throw forbidden(caller, rolesOf(route));
  });
  http.addHook("preHandler", recordIfWrite);
  http.addHook("onSend", async (request, { statusCode }) => {
    const entry = entries.get(request);
    // The write has happened, so its reply goes out whether or not this can be noted.
    if (entry)
      await audit.settle(entry, statusCode).catch((err) => request.log.warn({ err, entry }, "cannot note an outcome"));
  });
}

/** The MCP server sets it on the calls that it makes. */
export const VIA_HEADER = "x-switchyard-via";

declare module "fastify" {
  interface FastifyContextConfig {
    /** What the audit log keeps of a request besides its path. It must not throw, and a refused one has no body. */
    audited?(request: FastifyRequest): { target?: string | undefined; details?: Record<string, string> };
  }
}
