import { z } from "zod";
import { time } from "../shapes.ts";
import { OUTCOMES } from "./simulation.ts";

const verdictShape = z.object({ outcome: z.enum(OUTCOMES), reason: z.string() });

const countsShape = z.object({
  matched: z.int().describe('Events that its "on" matches'),
  wouldStart: z.int().describe("Runs, after its if, debounce and limit"),
  skipped: z.int().describe("Matched events that its if or a loop holds back"),
  debounced: z.int(),
  limited: z.int(),
  errors: z.int(),
});

export const backtestShape = countsShape.extend({
  pipeline: z.string(),
  since: time,
  until: time,
  events: z.int().describe("Stored events in the period"),
  ticks: z.int().describe("Ticks of either side's schedules in the period, which are worked out"),
  stored: countsShape
    .extend({ revision: z.int() })
    .optional()
    .describe("The same for the stored revision, if there is one"),
  added: z.int().describe("Events that start only the draft"),
  removed: z.int().describe("Events that start only the stored revision"),
  differences: z
    .array(
      z.object({
        eventId: z.string().optional().describe("Absent for a tick"),
        type: z.string(),
        receivedAt: time,
        draft: verdictShape,
        stored: verdictShape,
      }),
    )
    .describe("The newest 100 of those, newest first"),
  buckets: z.array(z.object({ at: time, draft: z.int(), stored: z.int() })).describe("Runs by the time of their event"),
  notes: z.array(z.string()).describe("What the figures leave out"),
});

export type Backtest = z.infer<typeof backtestShape>;
export type Counts = z.infer<typeof countsShape>;

/** A line of the reply under `Accept: application/x-ndjson`. The last one has `result` or `problem`. */
export interface BacktestLine {
  progress?: { done: number; total: number };
  result?: Backtest;
  problem?: { detail: string };
}
