import { pipelineJsonSchema } from "@switchyard/pipeline";
import { parseRequest } from "@switchyard/service";
import type { Routes } from "../context.ts";
import { pageOf, pageQuery } from "../paging.ts";

/** What this server's pipelines may say, its declared event types included. */
export const languageRoutes: Routes = (http, { catalogue }) => {
  const eventTypes = [...catalogue.values()].map(({ name, about, fields, filters }, place) => ({
    place: String(catalogue.size - place).padStart(6, "0"),
    view: {
      name,
      about,
      filters: Object.fromEntries(Object.entries(filters).map(([key, { field }]) => [key, field])),
      fields: Object.fromEntries(Object.entries(fields).map(([field, { type }]) => [field, type])),
    },
  }));

  http.get("/schema", async () => pipelineJsonSchema(catalogue));

  http.get("/event-types", async ({ query }) => {
    const { items, next } = pageOf(eventTypes, ({ place }) => place, parseRequest(pageQuery, query));
    return { items: items.map(({ view }) => view), next };
  });
};
