import type { StoredDocument } from "@switchyard/bus";
import { parseRequest } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { bySavedAt, type Page, pageOf, pageQuery } from "../paging.ts";
import { type ByName, checkedName, jsonBody, notFound } from "../requests.ts";

const ruleSchema = z.strictObject({ text: z.string().refine((text) => text.trim() !== "", "must not be empty") });

export type RuleSummary = Pick<StoredDocument, "name" | "revision" | "savedAt">;

const summaryOf = ({ name, revision, savedAt }: StoredDocument): RuleSummary => ({ name, revision, savedAt });

export const ruleRoutes: Routes = (http, { bus: { rules }, settings }) => {
  const summaries = new Map<string, RuleSummary>();
  const follower = rules.follow(
    (name, rule) => void (rule ? summaries.set(name, summaryOf(rule)) : summaries.delete(name)),
  );

  http.get("/rules", async ({ query }): Promise<Page<RuleSummary>> => {
    const wanted = parseRequest(pageQuery, query);
    await follower.catchUp();
    return pageOf(summaries.values(), bySavedAt, wanted);
  });

  http.get<ByName>("/rules/:name", async ({ params }) => {
    const rule = await rules.get(checkedName(params.name));
    if (!rule) throw notFound("rule", params.name, summaries.keys());
    return { ...summaryOf(rule), text: rule.yaml };
  });

  http.put<ByName>("/rules/:name", { bodyLimit: settings.limits.pipelineBytes }, async (request, reply) => {
    const name = checkedName(request.params.name);
    const saved = await rules.put(name, { yaml: jsonBody(request, ruleSchema).text });
    reply.code(saved.created ? 201 : 200);
    return { name, ...saved };
  });

  http.delete<ByName>("/rules/:name", async ({ params }, reply) => {
    if (!(await rules.delete(checkedName(params.name)))) throw notFound("rule", params.name, summaries.keys());
    return reply.code(204).send();
  });

  return follower;
};
