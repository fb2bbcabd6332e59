import { z } from "zod";
import { runRequestSchema } from "./run-input.ts";

const v = z.literal(1);

/** The events of one pipeline and debounce key. Times are epoch milliseconds. */
export const burstSchema = z.object({
  v,
  /** When the newest event so far arrived. */
  newest: z.number(),
  /** Absent between bursts. */
  waiting: z.object({ request: runRequestSchema, since: z.number(), dueAt: z.number() }).optional(),
  /** The run that the last burst asked for. */
  lastRunId: z.string().optional(),
});

/** The runs of one pipeline and limit key that still count. */
export const tallySchema = z.object({ v, runs: z.array(z.object({ runId: z.string(), at: z.number() })) });

/** The runs of a concurrency group that have not ended. */
export const groupSchema = z.object({
  v,
  holder: z.string().optional(),
  members: z.array(z.object({ runId: z.string(), order: z.number(), replaces: z.boolean() })),
});

/** The latest run of a pipeline that could write to a repository. */
export const footprintSchema = z.object({ v, runId: z.string() });

export const pauseSchema = z.object({ v, by: z.string() });

/** A burst's window may have passed, or a group has changed. */
export const stormCheckSchema = z.object({ v, kind: z.enum(["burst", "group"]), key: z.string(), at: z.number() });

export type Burst = z.infer<typeof burstSchema>;
export type Tally = z.infer<typeof tallySchema>;
export type Group = z.infer<typeof groupSchema>;
export type Footprint = z.infer<typeof footprintSchema>;
export type StormCheck = z.infer<typeof stormCheckSchema>;
