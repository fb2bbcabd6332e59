import { z } from "zod";
import type { Routes } from "../context.ts";
import { route } from "../route.ts";
import type { RunIndex } from "../run-index.ts";
import { iso } from "../run-view.ts";
import { moment, refuseBackwards, time } from "../shapes.ts";
import { TimeBuckets } from "../time-buckets.ts";
import { isRefused } from "./deliveries.ts";

const MOST_FAILING = 10;

const overviewQuery = z.strictObject({ since: moment.prefault("24h") }).check(refuseBackwards);
const countsShape = z.object({
  events: z.int(),
  succeeded: z.int(),
  failed: z.int(),
  cancelled: z.int(),
  active: z.int(),
});

const overviewShape = z.object({
  buckets: z.array(countsShape.extend({ at: time })),
  totals: countsShape,
  failing: z.array(z.object({ pipeline: z.string(), failed: z.int(), runs: z.int() })),
  waiting: z.int().describe("Runs that wait for a person, of any age"),
  deadLetters: z.int(),
  refused: z.int(),
});

export type Overview = z.infer<typeof overviewShape>;

function runFigures(
  runs: RunIndex,
  since: number,
  times: TimeBuckets,
  events: number[],
): Pick<Overview, "buckets" | "totals" | "failing"> {
  const none = { succeeded: 0, failed: 0, cancelled: 0, active: 0 };
  const buckets = times.starts.map((start, index) => ({ at: iso(start), events: events[index] ?? 0, ...none }));
  const totals = { events: events.reduce((sum, count) => sum + count, 0), ...none };
  const pipelines = new Map<string, Overview["failing"][number]>();
  for (const { pipeline, status, createdAt } of runs.newestFirst({})) {
    if (createdAt < since) break;
    const column = status === "succeeded" || status === "failed" || status === "cancelled" ? status : "active";
    for (const counts of [totals, buckets[times.indexOf(createdAt)]]) if (counts) counts[column] += 1;
    const own = pipelines.get(pipeline) ?? { pipeline, failed: 0, runs: 0 };
    own.runs += 1;
    if (status === "failed") own.failed += 1;
    pipelines.set(pipeline, own);
  }
  const failing = [...pipelines.values()]
    .filter(({ failed }) => failed > 0)
    .sort((one, other) => other.failed - one.failed);
  return { buckets, totals, failing: failing.slice(0, MOST_FAILING) };
}

export const overviewRoutes: Routes = (http, context) => {
  const { bus } = context;
  route(
    http,
    "GET /overview",
    { summary: "Count events and runs over time", query: overviewQuery, reply: overviewShape },
    async ({ query: { since } }) => {
      const times = new TimeBuckets(since, Date.now());
      const [runs, events, deadLetters, turnedAway] = await Promise.all([
        context.runs.now(),
        bus.events.countsFrom(times.starts.map((start) => Math.max(start, since))),
        bus.deadLetters.count(),
        bus.deliveries.allTurnedAway(),
      ]);
      const refused = turnedAway
        .filter(({ value }) => isRefused(value) && Date.parse(value.at) >= since)
        .reduce((sum, { value }) => sum + 1 + (value.alike ?? 0), 0);
      return { ...runFigures(runs, since, times, events), waiting: runs.count("waiting"), deadLetters, refused };
    },
  );
};
