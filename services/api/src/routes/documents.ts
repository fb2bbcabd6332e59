import type { StoredDocument } from "@switchyard/bus";
import type { Input } from "@switchyard/pipeline";
import { parseRequest } from "@switchyard/service";
import { type Json, parseJson } from "@switchyard/values";
import type { Routes } from "../context.ts";
import {
  checkAgainstStore,
  checkedDocumentName,
  type DocumentKind,
  refuseIfMirrored,
  saveDocument,
  storeOf,
} from "../documents.ts";
import { bySavedAt, pageOf, pageQuery } from "../paging.ts";
import { type ByName, notFound, textBody } from "../requests.ts";

export interface DocumentSummary extends Omit<StoredDocument, "yaml" | "on"> {
  on?: Json;
  pausedBy?: string;
}

const summaryOf = ({ name, revision, savedAt, owner, on }: StoredDocument): DocumentSummary => ({
  name,
  revision,
  savedAt,
  owner,
  on: on === undefined ? undefined : parseJson(on),
});

function inputView({ name, type, description, required, enum: choices, pattern }: Input): object {
  return { name, type, description, required, enum: choices, pattern };
}

/** Pipelines and templates differ only in their store and in what a valid one holds. */
export const documentRoutes =
  (kind: DocumentKind): Routes =>
  (http, context) => {
    const { bus, settings } = context;
    const store = storeOf(bus, kind);
    const summaries = new Map<string, DocumentSummary>();
    const follower = store.follow((name, document) => {
      if (document) summaries.set(name, summaryOf(document));
      else summaries.delete(name);
    });

    const withPause = async (summary: DocumentSummary): Promise<DocumentSummary> =>
      kind === "pipeline" ? { ...summary, pausedBy: await bus.storms.pausedBy(summary.name) } : summary;

    http.get(`/${kind}s`, async ({ query }) => {
      const wanted = parseRequest(pageQuery, query);
      await follower.catchUp();
      const { items, next } = pageOf(summaries.values(), bySavedAt, wanted);
      return { items: await Promise.all(items.map(withPause)), next };
    });

    http.get<ByName>(`/${kind}s/:name`, async ({ params, headers }, reply) => {
      const stored = await store.get(checkedDocumentName(kind, params.name));
      if (!stored) throw notFound(kind, params.name, summaries.keys());
      if (headers.accept?.includes("yaml")) return reply.type("application/yaml; charset=utf-8").send(stored.yaml);
      const { documents, problems } = await checkAgainstStore(context, stored.yaml);
      const inputs = documents[0]?.kind === "pipeline" ? documents[0].plan.inputs.map(inputView) : undefined;
      return { ...(await withPause(summaryOf(stored))), inputs, problems, yaml: stored.yaml };
    });

    http.put<ByName>(`/${kind}s/:name`, { bodyLimit: settings.limits.pipelineBytes }, async (request, reply) => {
      const saved = await saveDocument(context, { kind, name: request.params.name, yaml: textBody(request) });
      reply.code(saved.created ? 201 : 200);
      return saved;
    });

    http.delete<ByName>(`/${kind}s/:name`, async ({ params }, reply) => {
      await refuseIfMirrored(store, checkedDocumentName(kind, params.name));
      const wasThere = await store.delete(params.name);
      if (!wasThere) throw notFound(kind, params.name, summaries.keys());
      if (kind === "pipeline") await bus.storms.setPaused(params.name, undefined);
      return reply.code(204).send();
    });

    return follower;
  };
