import { Readable } from "node:stream";
import { type Bus, hasEnded, isLogCursor, type LogQuery, type Run } from "@switchyard/bus";
import { HttpProblem } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { asBytes, asJsonLines, asTimedLines, lastLines, type PlacedEntry } from "../log-formats.ts";
import { notFound } from "../requests.ts";
import { route } from "../route.ts";
import { runView, type StepView } from "../run-view.ts";
import { flag } from "../shapes.ts";
import { existingRun } from "./runs.ts";

const MOST_TAIL_LINES = 1000;

const logQuery = z.strictObject({
  follow: flag,
  times: flag,
  step: z.string().optional(),
  format: z.enum(["text", "json"]).default("text"),
  after: z.string().refine(isLogCursor, "must be the cursor of a log record").optional(),
  tail: z.coerce.number().int().min(1).max(MOST_TAIL_LINES).optional(),
});

export const logRoutes: Routes = (http, { bus, stopping }) => {
  const spec = {
    summary: "Read or follow a run's log",
    query: logQuery,
    media: ["text/plain", "application/x-ndjson"],
  };
  route(http, "GET /runs/:id/logs", spec, async ({ params, query, reply }) => {
    const { follow, times, step, format, after, tail } = query;
    if (tail && (follow || format === "json"))
      throw new HttpProblem(422, "tail goes with neither follow nor format=json");
    const run = await existingRun(bus, params.id);
    if (step !== undefined && (hasEnded(run.status) || !follow)) refuseUnknownStep(run, step);

    const gone = new AbortController();
    const isOver = async (): Promise<boolean> => hasEnded((await bus.runs.get(run.id))?.value.status ?? "cancelled");
    const entries = placedEntries(bus, run, step, {
      after,
      follow: follow ? { isOver, signal: gone.signal } : undefined,
    });
    // Cut, not ended, so that the reader cannot take what it has for the whole log.
    const cut = (): void => void reply.raw.destroy();
    if (follow) stopping.addEventListener("abort", cut, { signal: gone.signal });
    reply.raw.once("close", () => gone.abort());

    const text = (times ? asTimedLines : asBytes)(entries);
    const chunks = format === "json" ? asJsonLines(entries) : tail ? lastLines(text, tail) : text;
    const body = Readable.from(chunks, { objectMode: false });
    if (follow) body.once("resume", () => reply.raw.flushHeaders());
    reply.type(format === "json" ? "application/x-ndjson" : "text/plain; charset=utf-8");
    return reply.headers({ "x-content-type-options": "nosniff", "x-accel-buffering": "no" }).send(body);
  });
};

function refuseUnknownStep(run: Run, wanted: string): void {
  const known = runView(run).steps.flatMap(({ name, key }) => [name, key]);
  if (!known.includes(wanted)) throw notFound("step", wanted, known);
}

const stepsByKey = (run: Run): Map<string, StepView> => new Map(runView(run).steps.map((step) => [step.key, step]));

async function* placedEntries(
  bus: Bus,
  run: Run,
  wanted: string | undefined,
  query: LogQuery,
): AsyncGenerator<PlacedEntry> {
  let steps = stepsByKey(run);
  const stepKey = wanted !== undefined && steps.has(wanted) ? wanted : undefined;
  for await (const entry of bus.logs.read(run.id, { ...query, stepKey })) {
    // A matrix adds steps while the run goes on.
    if (!steps.has(entry.stepKey)) steps = stepsByKey(await existingRun(bus, run.id));
    const { name = entry.stepKey, stage = "" } = steps.get(entry.stepKey) ?? {};
    if (wanted === undefined || wanted === name || wanted === entry.stepKey) yield { ...entry, step: name, stage };
  }
}
