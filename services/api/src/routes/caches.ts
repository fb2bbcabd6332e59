import type { CacheEntry } from "@switchyard/bus";
import { parseRequest } from "@switchyard/service";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { pageOf, pageQuery } from "../paging.ts";

const filterQuery = z.strictObject({ pipeline: z.string().optional(), key: z.string().optional() });
const listQuery = pageQuery.extend(filterQuery.shape);

export interface CacheView extends Pick<CacheEntry, "pipeline" | "key" | "paths" | "platform" | "trusted" | "bytes"> {
  savedAt: string;
  expiresAt: string;
}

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
  http.get("/caches", async ({ query }) => {
    const wanted = parseRequest(listQuery, query);
    const entries = await bus.caches.list(wanted);
    const { items, next } = pageOf(entries, ({ savedAt, archive }) => `${savedAt}_${archive}`, wanted);
    return { items: items.map(viewOf), next };
  });

  const audited = ({ query }: FastifyRequest): { target?: string } => ({
    target: filterQuery.safeParse(query).data?.pipeline,
  });
  http.delete("/caches", { config: { audited } }, async ({ query }) => {
    const removed = await bus.caches.clear(parseRequest(filterQuery, query));
    return { removed: removed.length, bytes: removed.reduce((total, { bytes }) => total + bytes, 0) };
  });
};
