import { z } from "zod";

export const stepResultSchema = z.object({
  /** `stopped` answers a stop request; the dispatcher knows whether that was a timeout or a cancel. */
  outcome: z.enum(["succeeded", "failed", "stopped"]),
  exitCode: z.int().optional(),
  /** The cause, for a person. Already masked. */
  reason: z.string().optional(),
  /** What kind of failure it was, where that is known, for `on-failure.errors`. */
  error: z.enum(["timeout", "connectivity", "authorization", "delegate-provisioning", "delegate-restart"]).optional(),
});

/** Created before anything runs, so that no attempt can run twice. */
export const attemptSchema = z.object({
  v: z.literal(1),
  /** The backend's own notes, such as whether the Job was made. */
  notes: z.record(z.string(), z.string()),
  /** The pool whose executor claimed it. No other pool can find what that one started. */
  pool: z.string().optional(),
  result: stepResultSchema.optional(),
  outputs: z.record(z.string(), z.string()).optional(),
  /** A JSON object like `outputs`, sealed. */
  secretOutputs: z.string().optional(),
});

export const stopRequestSchema = z.object({ v: z.literal(1) });

export type StepResult = z.infer<typeof stepResultSchema>;
export type Attempt = z.infer<typeof attemptSchema>;
