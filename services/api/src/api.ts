import { setMaxListeners } from "node:events";
import { defineService, requireBearer } from "@switchyard/service";
import type { Routes } from "./context.ts";
import { credentialRoutes } from "./routes/credentials.ts";
import { runActionRoutes } from "./routes/run-actions.ts";
import { runRoutes } from "./routes/runs.ts";

const ROUTES: Routes[] = [credentialRoutes, runRoutes, runActionRoutes];

export const api = defineService({
  name: "api",
  configShape: {},
  async start({ http, bus, settings }) {
    const stopper = new AbortController();
    setMaxListeners(0, stopper.signal);
    const parts: ReturnType<Routes>[] = [];
    await http.register(
      async (scope) => {
        scope.addHook("onRequest", requireBearer(settings.adminToken));
        // Each route knows what its body is, so a missing or wrong Content-Type does no harm.
        scope.removeAllContentTypeParsers();
        scope.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
        parts.push(...ROUTES.map((addRoutes) => addRoutes(scope, { bus, settings, stopping: stopper.signal })));
      },
      { prefix: "/api/v1" },
    );
    return {
      async stop(): Promise<void> {
        stopper.abort();
        await Promise.all(parts.map((part) => part?.stop()));
      },
    };
  },
});
