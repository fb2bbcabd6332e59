import { z } from "zod";
import type { Routes } from "../context.ts";
import { pageShape, streamPage, streamPageQuery } from "../paging.ts";
import { route } from "../route.ts";
import { filterText, time } from "../shapes.ts";

const listQuery = streamPageQuery.extend({ actor: filterText, action: filterText, target: filterText });

const entryShape = z.object({
  id: z.string(),
  at: time,
  actor: z.string(),
  action: z.string(),
  target: z.string(),
  details: z.record(z.string(), z.string()).optional(),
  status: z.int().optional(),
});

export type AuditView = z.infer<typeof entryShape>;

export const auditRoutes: Routes = (http, { bus }) => {
  const spec = { summary: "List who did what", query: listQuery, reply: pageShape(entryShape) };
  route(http, "GET /audit", spec, async ({ query: { cursor: before, ...wanted } }) => {
    const { items, next } = await bus.audit.page({ ...wanted, before });
    return streamPage(
      items.map(({ v: _version, ...entry }) => entry),
      next,
    );
  });
};
