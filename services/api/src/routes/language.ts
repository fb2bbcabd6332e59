import { pipelineJsonSchema } from "@switchyard/pipeline";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { pageOf, pageQuery, pageShape } from "../paging.ts";
import { route } from "../route.ts";
import { anyObject } from "../shapes.ts";

const names = z.record(z.string(), z.string());
const eventTypeShape = z.object({ name: z.string(), about: z.string(), filters: names, fields: names });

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

  route(http, "GET /schema", { summary: "Give the JSON Schema of pipeline files", reply: anyObject }, async () =>
    pipelineJsonSchema(catalogue),
  );

  route(
    http,
    "GET /event-types",
    { summary: "List event types, with their filters and fields", query: pageQuery, reply: pageShape(eventTypeShape) },
    async ({ query }) => {
      const { items, next } = pageOf(eventTypes, ({ place }) => place, query);
      return { items: items.map(({ view }) => view), next };
    },
  );
};
