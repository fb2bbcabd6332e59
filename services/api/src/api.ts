import { setMaxListeners } from "node:events";
import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import { repositoriesSchema } from "@switchyard/repositories";
import { defineService, exportBusMetrics } from "@switchyard/service";
import { guardRoutes } from "./access.ts";
import { CheckTurns } from "./check-turns.ts";
import { serveConsole } from "./console/serve.ts";
import type { Routes } from "./context.ts";
import { DocumentList } from "./document-list.ts";
import { addMcpEndpoint, mcpSchema } from "./mcp/endpoint.ts";
import { auditRoutes } from "./routes/audit.ts";
import { backtestRoutes } from "./routes/backtest.ts";
import { addPublicBadges, badgeRoutes } from "./routes/badges.ts";
import { cacheRoutes } from "./routes/caches.ts";
import { credentialRoutes } from "./routes/credentials.ts";
import { deadLetterRoutes } from "./routes/dead-letters.ts";
import { deliveryRoutes } from "./routes/deliveries.ts";
import { documentRoutes, validationRoutes } from "./routes/documents.ts";
import { eventRoutes } from "./routes/events.ts";
import { languageRoutes } from "./routes/language.ts";
import { logRoutes } from "./routes/logs.ts";
import { manualStartRoutes } from "./routes/manual-start.ts";
import { openApiRoutes } from "./routes/openapi.ts";
import { overviewRoutes } from "./routes/overview.ts";
import { pauseRoutes } from "./routes/pauses.ts";
import { replayRoutes } from "./routes/replays.ts";
import { repoRoutes } from "./routes/repos.ts";
import { revisionRoutes } from "./routes/revisions.ts";
import { ruleRoutes } from "./routes/rules.ts";
import { runActionRoutes } from "./routes/run-actions.ts";
import { runRoutes } from "./routes/runs.ts";
import { tokenRoutes } from "./routes/tokens.ts";
import { RunList } from "./run-list.ts";

const ROUTES: Routes[] = [
  // First, as it describes the routes that follow.
  openApiRoutes,
  eventRoutes,
  documentRoutes("pipeline"),
  documentRoutes("template"),
  manualStartRoutes,
  logRoutes,
  cacheRoutes,
  credentialRoutes,
  runRoutes,
  runActionRoutes,
  pauseRoutes,
  ruleRoutes,
  repoRoutes,
  languageRoutes,
  tokenRoutes,
  auditRoutes,
  validationRoutes,
  backtestRoutes,
  replayRoutes,
  revisionRoutes("pipeline"),
  revisionRoutes("template"),
  deadLetterRoutes,
  deliveryRoutes,
  overviewRoutes,
  badgeRoutes,
];

export const api = defineService({
  name: "api",
  configShape: { eventTypes: eventTypesSchema, mcp: mcpSchema, repositories: repositoriesSchema },
  async start({ http, bus, settings, config, metrics, log }) {
    exportBusMetrics(bus, metrics);
    const stopper = new AbortController();
    setMaxListeners(0, stopper.signal);
    const lists = { pipeline: new DocumentList(bus.pipelines), template: new DocumentList(bus.templates) };
    const runs = new RunList(bus, log);
    const context = {
      lists,
      runs,
      turns: new CheckTurns(settings.limits.pipelineBytes),
      bus,
      settings,
      catalogue: catalogueWith(config.eventTypes),
      repositories: config.repositories,
      stopping: stopper.signal,
    };
    const parts: ReturnType<Routes>[] = [lists.pipeline, lists.template, runs];
    serveConsole(http, settings);
    await http.register(
      async (scope) => {
        guardRoutes(scope, context);
        // Each route knows what its body is, so a missing or wrong Content-Type does no harm.
        scope.removeAllContentTypeParsers();
        scope.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
        parts.push(...ROUTES.map((addRoutes) => addRoutes(scope, context)));
      },
      { prefix: "/api/v1" },
    );
    addPublicBadges(http, context);
    parts.push(addMcpEndpoint(http, context, config.mcp));
    return {
      async stop(): Promise<void> {
        stopper.abort();
        await Promise.all(parts.map((part) => part?.stop()));
      },
    };
  },
});
