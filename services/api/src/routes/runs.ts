import { type Bus, RUN_STATUSES, type Run } from "@switchyard/bus";
import { z } from "zod";
import { agentShape, agentViews } from "../agent-views.ts";
import type { Routes } from "../context.ts";
import { pageQuery, pageShape } from "../paging.ts";
import { notFound } from "../requests.ts";
import { route } from "../route.ts";
import { RunTrees, treeShape } from "../run-tree.ts";
import { runShape, runView } from "../run-view.ts";
import { filterText } from "../shapes.ts";

const listQuery = pageQuery.extend({
  pipeline: filterText,
  event: filterText.describe("An event's id"),
  status: z.preprocess((status) => status || undefined, z.enum(RUN_STATUSES).optional()),
});

const causeShape = runShape
  .pick({ number: true, status: true, eventId: true, eventType: true })
  .partial()
  .extend({ runId: z.string(), pipeline: z.string() });

const detailShape = runShape.extend({
  agents: z.array(agentShape),
  tree: treeShape,
  causes: z.array(causeShape).describe("The runs that led to it, oldest first"),
});

export type RunDetail = z.infer<typeof detailShape>;

export async function existingRun(bus: Bus, id: string): Promise<Run> {
  const stored = await bus.runs.get(id);
  if (!stored) throw notFound("run", id);
  return stored.value;
}

export const runRoutes: Routes = (http, context) => {
  const { bus } = context;
  const trees = new RunTrees(context);

  function causesOf({ causes = [] }: Run): Promise<RunDetail["causes"]> {
    return Promise.all(
      causes.map(async (cause) => {
        const { number, status, eventId, eventType } = (await bus.runs.get(cause.runId))?.value ?? {};
        return { ...cause, number, status, eventId, eventType };
      }),
    );
  }

  route(
    http,
    "GET /runs",
    { summary: "List runs", query: listQuery, reply: pageShape(runShape) },
    async ({ query }) => {
      const { items: ids, next } = (await context.runs.now()).page(query, query);
      const stored = await Promise.all(ids.map((id) => bus.runs.get(id)));
      const runs = stored.flatMap((each) => each?.value ?? []);
      return { items: runs.filter(({ status }) => status === (query.status ?? status)).map(runView), next };
    },
  );

  route(http, "GET /runs/:id", { summary: "Read a run", reply: detailShape }, async ({ params }) => {
    const run = await existingRun(bus, params.id);
    const [agents, tree, causes] = await Promise.all([agentViews(bus, run), trees.of(run), causesOf(run)]);
    return { ...runView(run), agents, tree, causes };
  });
};
