import type { Routes } from "../context.ts";
import { type DescribedRoute, openApiDocument } from "../openapi.ts";
import { route } from "../route.ts";
import { anyObject } from "../shapes.ts";

export const openApiRoutes: Routes = (http, { settings }) => {
  const described: DescribedRoute[] = [];
  http.addHook("onRoute", ({ method, routePath: path, config }) => {
    if (!config?.spec) throw new Error(`${method} ${path} is not added with route(), so it would not be described`);
    if (method !== "HEAD") described.push({ method: String(method), path, spec: config.spec });
  });

  let document: object | undefined;
  route(http, "GET /openapi.json", { summary: "Describe this API", reply: anyObject }, async () => {
    document ??= openApiDocument(described, settings.publicUrl);
    return document;
  });
};
