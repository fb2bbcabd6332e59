import { type Bus, RUN_STATUSES, type Run } from "@switchyard/bus";
import { parseRequest } from "@switchyard/service";
import { z } from "zod";
import { agentViews } from "../agent-views.ts";
import type { Routes } from "../context.ts";
import { pageQuery } from "../paging.ts";
import { type ById, notFound } from "../requests.ts";
import { RunIndex } from "../run-index.ts";
import { runView } from "../run-view.ts";

const SWEEP_MS = 60_000;

const listQuery = pageQuery.extend({
  pipeline: z.string().optional(),
  event: z.string().optional(),
  status: z.preprocess((status) => status || undefined, z.enum(RUN_STATUSES).optional()),
});

export async function existingRun(bus: Bus, id: string): Promise<Run> {
  const stored = await bus.runs.get(id);
  if (!stored) throw notFound("run", id);
  return stored.value;
}

export const runRoutes: Routes = (http, { bus, stopping }) => {
  const index = new RunIndex();
  const follower = bus.runs.follow((summary) => index.set(summary));

  // NATS tells nobody when a record expires.
  async function forgetExpired(): Promise<void> {
    for (let id = index.oldest(); id && !stopping.aborted && !(await bus.runs.get(id)); id = index.oldest()) {
      index.delete(id);
    }
  }
  const sweeper = setInterval(() => {
    forgetExpired().catch((err) => http.log.warn({ err }, "cannot look for expired runs"));
  }, SWEEP_MS);

  http.get("/runs", async ({ query }) => {
    const wanted = parseRequest(listQuery, query);
    await follower.catchUp();
    const { items: ids, next } = index.page(wanted, wanted);
    const stored = await Promise.all(ids.map((id) => bus.runs.get(id)));
    const runs = stored.flatMap((each) => each?.value ?? []);
    return { items: runs.filter(({ status }) => status === (wanted.status ?? status)).map(runView), next };
  });

  http.get<ById>("/runs/:id", async ({ params }) => {
    const run = await existingRun(bus, params.id);
    return { ...runView(run), agents: await agentViews(bus, run) };
  });

  return {
    stop(): Promise<void> {
      clearInterval(sweeper);
      return follower.stop();
    },
  };
};
