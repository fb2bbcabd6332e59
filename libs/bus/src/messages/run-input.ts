import { z } from "zod";
import { stepResultSchema } from "./attempt.ts";
import { originSchema } from "./origin.ts";
import { attemptIdSchema } from "./step-task.ts";

const forRun = z.object({ v: z.literal(1), runId: z.string() });
const forAttempt = attemptIdSchema.extend({ v: z.literal(1) });

export const runRequestSchema = forRun.extend({
  kind: z.literal("request"),
  eventId: z.string(),
  pipeline: z.string(),
  revision: z.int(),
  origin: originSchema.optional(),
  /** Why the event matched. */
  reason: z.string(),
  /** Its debounce window has passed. */
  endsBurst: z.boolean().optional(),
  /** A person asks for an ended run again. `at` is epoch milliseconds. */
  retry: z.object({ of: z.string(), from: z.enum(["start", "failed"]), at: z.number() }).optional(),
});

/** Everything that can happen to a run. Any of them may arrive twice, late or out of order. */
export const runInputSchema = z.discriminatedUnion("kind", [
  runRequestSchema,
  /** The step cannot start yet, for this reason. */
  forAttempt.extend({ kind: z.literal("step-waiting"), reason: z.string() }),
  forAttempt.extend({ kind: z.literal("step-started") }),
  forAttempt.extend({ kind: z.literal("step-ready") }),
  forAttempt.extend({
    kind: z.literal("step-finished"),
    result: stepResultSchema,
    hasOutputs: z.boolean(),
    hasSecretOutputs: z.boolean(),
  }),
  forRun.extend({ kind: z.literal("cancel"), by: z.string() }),
  forRun.extend({
    kind: z.literal("decide"),
    /** `retry` is for a failed step that waits for a person. */
    verdict: z.enum(["approve", "reject", "retry"]),
    /** The gate that the person saw, so that a repeat cannot open a later one. */
    gate: z.string(),
    by: z.string(),
    comment: z.string().optional(),
  }),
  /** Its concurrency group lets it begin. */
  forRun.extend({ kind: z.literal("turn") }),
  forRun.extend({ kind: z.literal("wake"), at: z.number() }),
]);

export type RunInput = z.infer<typeof runInputSchema>;
export type RunRequest = z.infer<typeof runRequestSchema>;
