import { callerOf } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { DocumentList, type ListedDocument } from "../document-list.ts";
import { bySavedAt, pageOf, pageQuery, pageShape } from "../paging.ts";
import { checkedName, notFound } from "../requests.ts";
import { route } from "../route.ts";
import { savedShape, time } from "../shapes.ts";

const ruleSchema = z.strictObject({ text: z.string().refine((text) => text.trim() !== "", "must not be empty") });
const summaryShape = z.object({ name: z.string(), revision: z.int(), savedAt: time });

export type RuleSummary = z.infer<typeof summaryShape>;

const summaryOf = ({ name, revision, savedAt }: ListedDocument): RuleSummary => ({ name, revision, savedAt });

export const ruleRoutes: Routes = (http, { bus: { rules }, settings }) => {
  const list = new DocumentList(rules);

  route(
    http,
    "GET /rules",
    { summary: "List rules", query: pageQuery, reply: pageShape(summaryShape) },
    async ({ query }) => pageOf([...(await list.now()).values()].map(summaryOf), bySavedAt, query),
  );

  route(
    http,
    "GET /rules/:name",
    { summary: "Read a rule", reply: summaryShape.extend(ruleSchema.shape) },
    async ({ params }) => {
      const rule = await rules.get(checkedName(params.name));
      if (!rule) throw notFound("rule", params.name, list.names());
      return { ...summaryOf(rule), text: rule.yaml };
    },
  );

  route(
    http,
    "PUT /rules/:name",
    {
      summary: "Store a rule",
      body: ruleSchema,
      bodyLimit: settings.limits.pipelineBytes,
      reply: savedShape,
      statuses: [200, 201],
    },
    async ({ params, body, request, reply }) => {
      const name = checkedName(params.name);
      const saved = await rules.put(name, { yaml: body.text }, { by: callerOf(request).name });
      if (saved.created) reply.code(201);
      return { name, ...saved };
    },
  );

  route(http, "DELETE /rules/:name", { summary: "Delete a rule", statuses: [204] }, async ({ params }) => {
    if (!(await rules.delete(checkedName(params.name)))) throw notFound("rule", params.name, list.names());
  });

  return list;
};
