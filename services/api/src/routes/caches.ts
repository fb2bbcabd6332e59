import type { CacheEntry } from "@switchyard/bus";

import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { pageOf, pageQuery, pageShape } from "../paging.ts";
import { route } from "../route.ts";
import { time } from "../shapes.ts";

const filterQuery = z.strictObject({ pipeline: z.string().optional(), key: z.string().optional() });
const listQuery = pageQuery.extend(filterQuery.shape);

const cacheShape = z.object({
  pipeline: z.string(),
  key: z.string(),
  paths: z.array(z.string()),
  platform: z.string(),
  trusted: z.boolean(),
  bytes: z.int(),
  savedAt: time,
  expiresAt: time,
});

export type CacheView = z.infer<typeof cacheShape>;

const viewOf = ({ pipeline, key, paths, platform, trusted, bytes, savedAt, expiresAt }: CacheEntry): CacheView => ({
  pipeline,
  key,
  paths,
  platform,
  trusted,
  bytes,
  savedAt: new Date(savedAt).toISOString(),
  expiresAt: new Date(expiresAt).toISOString(),
});

export const cacheRoutes: Routes = (http, { bus }) => {
  route(
    http,
    "GET /caches",
    { summary: "List caches", query: listQuery, reply: pageShape(cacheShape) },
    async ({ query: wanted }) => {
      const entries = await bus.caches.list(wanted);
      const { items, next } = pageOf(entries, ({ savedAt, archive }) => `${savedAt}_${archive}`, wanted);
      return { items: items.map(viewOf), next };
    },
  );

  const audited = ({ query }: FastifyRequest): { target?: string } => ({
    target: filterQuery.safeParse(query).data?.pipeline,
  });
  const reply = z.object({ removed: z.int(), bytes: z.int() });
  route(http, "DELETE /caches", { summary: "Remove caches", query: filterQuery, reply, audited }, async ({ query }) => {
    const removed = await bus.caches.clear(query);
    return { removed: removed.length, bytes: removed.reduce((total, { bytes }) => total + bytes, 0) };
  });
};
