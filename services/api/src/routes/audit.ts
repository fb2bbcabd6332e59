import type { AuditEntry } from "@switchyard/bus";
import { parseRequest } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { type Page, streamPageQuery } from "../paging.ts";

const filter = z.string().optional();
const listQuery = streamPageQuery.extend({ actor: filter, action: filter, target: filter });

export type AuditView = Omit<AuditEntry, "v">;

export const auditRoutes: Routes = (http, { bus }) => {
  http.get("/audit", async ({ query }): Promise<Page<AuditView>> => {
    const { cursor: before, ...wanted } = parseRequest(listQuery, query);
    const { items, next } = await bus.audit.page({ ...wanted, before });
    return { items: items.map(({ v: _version, ...entry }) => entry), next: next?.toString() ?? null };
  });
};
