import { z } from "zod";

export const deadLetterSchema = z.object({
  v: z.literal(1),
  stream: z.string(),
  subject: z.string(),
  headers: z.record(z.string(), z.string()),
  /** The message's bytes, in base64. */
  body: z.string(),
  error: z.string(),
  failedAt: z.iso.datetime(),
});

export type DeadLetter = z.infer<typeof deadLetterSchema>;
