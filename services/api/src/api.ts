import { setMaxListeners } from "node:events";
import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import { defineService, exportBusMetrics } from "@switchyard/service";
import { guardRoutes } from "./access.ts";
import type { Routes } from "./context.ts";
import { addMcpEndpoint, mcpSchema } from "./mcp/endpoint.ts";
import { auditRoutes } from "./routes/audit.ts";
import { cacheRoutes } from "./routes/caches.ts";
import { credentialRoutes } from "./routes/credentials.ts";
import { documentRoutes } from "./routes/documents.ts";
import { eventRoutes } from "./routes/events.ts";
import { languageRoutes } from "./routes/language.ts";
import { logRoutes } from "./routes/logs.ts";
import { manualStartRoutes } from "./routes/manual-start.ts";
import { pauseRoutes } from "./routes/pauses.ts";
import { ruleRoutes } from "./routes/rules.ts";
import { runActionRoutes } from "./routes/run-actions.ts";
import { runRoutes } from "./routes/runs.ts";
import { tokenRoutes } from "./routes/tokens.ts";

const ROUTES: Routes[] = [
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
  languageRoutes,
  tokenRoutes,
  auditRoutes,
];

export const api = defineService({
  name: "api",
  configShape: { eventTypes: eventTypesSchema, mcp: mcpSchema },
  async start({ http, bus, settings, config, metrics }) {
    exportBusMetrics(bus, metrics);
    const stopper = new AbortController();
    setMaxListeners(0, stopper.signal);
    const context = { bus, settings, catalogue: catalogueWith(config.eventTypes), stopping: stopper.signal };
    const parts: ReturnType<Routes>[] = [];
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
    parts.push(addMcpEndpoint(http, context, config.mcp));
    return {
      async stop(): Promise<void> {
        stopper.abort();
        await Promise.all(parts.map((part) => part?.stop()));
      },
    };
  },
});
