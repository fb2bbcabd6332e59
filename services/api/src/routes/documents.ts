import { callerOf, HttpProblem } from "@switchyard/service";
import { parseJson } from "@switchyard/values";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Routes } from "../context.ts";
import type { ListedDocument } from "../document-list.ts";
import {
  checkAgainstStore,
  checkedDocumentName,
  type DocumentKind,
  dialectQuery,
  refuseIfMirrored,
  saveDocument,
  storeOf,
} from "../documents.ts";
import { inputShape, inputViews } from "../input-view.ts";
import { bySavedAt, pageOf, pageQuery, pageShape } from "../paging.ts";
import { notFound } from "../requests.ts";
import { route } from "../route.ts";
import { iso, runShape } from "../run-view.ts";
import { anyJson, filterText, problemShape, savedShape, time } from "../shapes.ts";

const listQuery = pageQuery.extend({ q: filterText.describe("Part of a name") });

const summaryShape = z.object({
  name: z.string(),
  revision: z.int(),
  savedAt: time,
  owner: z.string().optional(),
  on: anyJson.optional(),
  pausedBy: z.string().optional(),
  lastRun: runShape.pick({ id: true, number: true, status: true, createdAt: true }).optional(),
});
const checkShape = z.object({
  problems: z.array(problemShape),
  inputs: z.array(inputShape).optional(),
  dialect: z.string().optional(),
  native: z.string().optional().describe("What a text in a dialect is translated to"),
});
const documentShape = summaryShape.extend({ ...checkShape.shape, yaml: z.string() });
const validationShape = checkShape.extend({ valid: z.boolean() });
export const savedDocumentShape = savedShape.extend({ warnings: z.array(problemShape) });

export type DocumentSummary = z.infer<typeof summaryShape>;
export type DocumentView = z.infer<typeof documentShape>;
export type Validation = z.infer<typeof validationShape>;

function revisionSeen({ headers }: FastifyRequest): number | undefined {
  const given = headers["if-match"];
  if (given === undefined || given === "*") return undefined;
  const [, revision] = /^"?(\d{1,15})"?$/.exec(given) ?? [];
  if (revision === undefined) throw new HttpProblem(422, "If-Match must be a revision, or 0 for a new document");
  return Number(revision);
}

/** Pipelines and templates differ only in their store and in what a valid one holds. */
export const documentRoutes =
  (kind: DocumentKind): Routes =>
  (http, context) => {
    const { bus, settings } = context;
    const [store, list] = [storeOf(bus, kind), context.lists[kind]];

    async function summaryOf({ name, revision, savedAt, owner, on }: ListedDocument): Promise<DocumentSummary> {
      const summary = { name, revision, savedAt, owner, on: on === undefined ? undefined : parseJson(on) };
      if (kind !== "pipeline") return summary;
      const [pausedBy, runs] = await Promise.all([bus.storms.pausedBy(name), context.runs.now()]);
      const [last] = runs.newestFirst({ pipeline: name });
      const lastRun = last && { id: last.id, number: last.number, status: last.status, createdAt: iso(last.createdAt) };
      return { ...summary, pausedBy, lastRun };
    }

    route(
      http,
      `GET /${kind}s`,
      { summary: `List ${kind}s`, query: listQuery, reply: pageShape(summaryShape) },
      async ({ query }) => {
        const part = query.q?.toLowerCase() ?? "";
        const found = [...(await list.now()).values()].filter(({ name }) => name.toLowerCase().includes(part));
        const { items, next } = pageOf(found, bySavedAt, query);
        return { items: await Promise.all(items.map(summaryOf)), next };
      },
    );

    route(
      http,
      `GET /${kind}s/:name`,
      { summary: `Read a ${kind}`, reply: documentShape, media: ["application/yaml"] },
      async ({ params, request, reply }) => {
        const stored = await store.get(checkedDocumentName(kind, params.name));
        if (!stored) throw notFound(kind, params.name, list.names());
        const { source } = stored;
        const yaml = source?.text ?? stored.yaml;
        if (request.headers.accept?.includes("yaml")) return reply.type("application/yaml; charset=utf-8").send(yaml);
        const { documents, problems } = await context.turns.take(reply, yaml, (timed) =>
          checkAgainstStore(context, yaml, source, timed),
        );
        const translation = source && { dialect: source.dialect, native: stored.yaml };
        return { ...(await summaryOf(stored)), inputs: inputViews(documents[0]), problems, yaml, ...translation };
      },
    );

    route(
      http,
      `PUT /${kind}s/:name`,
      {
        summary: `Store a ${kind}`,
        query: dialectQuery,
        body: "yaml",
        bodyLimit: settings.limits.pipelineBytes,
        headers: { "If-Match": "The revision that was edited, or 0 for none. If another is stored, the reply is 412" },
        reply: savedDocumentShape,
        statuses: [200, 201],
      },
      async ({ params: { name }, query, body: yaml, request, reply }) => {
        const writing = { by: callerOf(request).name, ifRevision: revisionSeen(request) };
        const saved = await saveDocument(context, { ...query, kind, name, yaml, writing });
        if (saved.created) reply.code(201);
        return saved;
      },
    );

    route(
      http,
      `DELETE /${kind}s/:name`,
      { summary: `Delete a ${kind}`, statuses: [204] },
      async ({ params: { name }, request }) => {
        await refuseIfMirrored(store, checkedDocumentName(kind, name));
        if (!(await store.delete(name, callerOf(request).name))) throw notFound(kind, name, list.names());
        if (kind === "pipeline") await Promise.all([bus.storms.setPaused(name, undefined), bus.badges.remove(name)]);
      },
    );
  };

export const validationRoutes: Routes = (http, context) => {
  route(
    http,
    "POST /validate",
    {
      summary: "Check a pipeline or template, and store nothing",
      query: dialectQuery,
      body: "yaml",
      bodyLimit: context.settings.limits.pipelineBytes,
      reply: validationShape,
    },
    async ({ query, body, reply }) => {
      const { documents, problems, dialect, native } = await context.turns.take(reply, body, (timed) =>
        checkAgainstStore(context, body, query, timed),
      );
      return {
        valid: problems.every(({ severity }) => severity !== "error"),
        problems,
        dialect,
        native,
        inputs: inputViews(documents[0]),
      };
    },
  );
};
