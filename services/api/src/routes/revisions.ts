import type { Revision, StoredDocument } from "@switchyard/bus";
import { callerOf, HttpProblem } from "@switchyard/service";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { checkedDocumentName, type DocumentKind, saveDocument, storeOf } from "../documents.ts";
import { pageShape, streamPage, streamPageQuery } from "../paging.ts";
import { notFound } from "../requests.ts";
import { route } from "../route.ts";
import { time } from "../shapes.ts";
import { savedDocumentShape } from "./documents.ts";

/** Finding the shortest diff takes time in the square of this. */
const MOST_CHANGED_LINES = 2000;

const revisionNumber = z.coerce.number("must be a revision").int().min(1);
const diffQuery = z.strictObject({
  from: revisionNumber.optional().describe("The one before to, unless given"),
  to: revisionNumber.optional().describe("The newest, unless given"),
});
const rollbackSchema = z.strictObject({
  revision: z.int().min(1).optional().describe("The one before the newest, unless given"),
});

const revisionShape = z.object({
  revision: z.int(),
  savedAt: time,
  savedBy: z.string().optional(),
  owner: z.string().optional(),
  deleted: z.boolean(),
});
const diffShape = z.object({
  from: z.int().describe("0 when there is none"),
  to: z.int(),
  diff: z.string().describe("Unified; empty when they are equal"),
});

export type RevisionView = z.infer<typeof revisionShape>;
export type Diff = z.infer<typeof diffShape>;

const viewOf = ({ document, ...write }: Revision): RevisionView => ({
  ...write,
  owner: document?.owner,
  deleted: !document,
});

const writtenText = (document: StoredDocument | undefined): string => document?.source?.text ?? document?.yaml ?? "";

export const revisionRoutes =
  (kind: DocumentKind): Routes =>
  (http, context) => {
    const store = storeOf(context.bus, kind);
    const missing = (name: string): HttpProblem => notFound(kind, name, context.lists[kind].names());

    async function existing(name: string, revision: number): Promise<StoredDocument> {
      const document = Number.isSafeInteger(revision) && revision > 0 ? await store.at(revision) : undefined;
      if (document?.name === checkedDocumentName(kind, name)) return document;
      throw new HttpProblem(404, `the ${kind} ${JSON.stringify(name)} has no text at revision ${revision}`);
    }

    /** The newest text, or the newest before a revision. */
    async function newest(name: string, before?: number): Promise<StoredDocument | undefined> {
      for await (const { document } of store.history(checkedDocumentName(kind, name), before))
        if (document) return document;
      return undefined;
    }

    route(
      http,
      `GET /${kind}s/:name/revisions`,
      {
        summary: `List a ${kind}'s revisions, also after it is deleted`,
        query: streamPageQuery,
        reply: pageShape(revisionShape),
      },
      async ({ params: { name }, query: { limit, cursor } }) => {
        const items: RevisionView[] = [];
        for await (const revision of store.history(checkedDocumentName(kind, name), cursor)) {
          if (items.length === limit) return streamPage(items, items.at(-1)?.revision);
          items.push(viewOf(revision));
        }
        if (items.length === 0 && cursor === undefined) throw missing(name);
        return streamPage(items, undefined);
      },
    );

    route(
      http,
      `GET /${kind}s/:name/revisions/:revision`,
      {
        summary: `Read a ${kind} as it was`,
        reply: z.object({ name: z.string(), revision: z.int(), savedAt: time, yaml: z.string() }),
      },
      async ({ params }) => {
        const document = await existing(params.name, Number(params.revision));
        return {
          name: document.name,
          revision: document.revision,
          savedAt: document.savedAt,
          yaml: writtenText(document),
        };
      },
    );

    route(
      http,
      `GET /${kind}s/:name/diff`,
      { summary: `Compare two revisions of a ${kind}`, query: diffQuery, reply: diffShape },
      async ({ params: { name }, query }) => {
        const to = await (query.to ? existing(name, query.to) : newest(name));
        if (!to) throw missing(name);
        const from = await (query.from ? existing(name, query.from) : newest(name, to.revision));
        const revisions = { from: from?.revision ?? 0, to: to.revision };
        return {
          ...revisions,
          diff: diffOf(`${name}#${revisions.from}`, `${name}#${revisions.to}`, writtenText(from), writtenText(to)),
        };
      },
    );

    route(
      http,
      `POST /${kind}s/:name/rollback`,
      {
        summary: `Store an earlier text of a ${kind} as its newest revision`,
        body: rollbackSchema,
        reply: savedDocumentShape.extend({ restored: z.int() }),
      },
      async ({ params: { name }, body: { revision }, request }) => {
        const current = await store.get(checkedDocumentName(kind, name));
        const old = await (revision ? existing(name, revision) : newest(name, current?.revision));
        if (!old) throw current ? new HttpProblem(409, `the ${kind} "${name}" has no earlier revision`) : missing(name);
        const writing = { by: callerOf(request).name, ifRevision: current?.revision ?? 0 };
        const saved = await saveDocument(context, {
          kind,
          name,
          yaml: writtenText(old),
          dialect: old.source?.dialect,
          file: old.source?.file,
          writing,
        });
        return { ...saved, restored: old.revision };
      },
    );
  };

function diffOf(oldName: string, newName: string, before: string, after: string): string {
  if (before === after) return "";
  const options = { context: 3, maxEditLength: MOST_CHANGED_LINES, headerOptions: FILE_HEADERS_ONLY };
  const diff = createTwoFilesPatch(oldName, newName, before, after, undefined, undefined, options);
  if (diff === undefined)
    throw new HttpProblem(413, `more lines differ than the limit of ${MOST_CHANGED_LINES}; read both revisions`);
  return diff;
}
