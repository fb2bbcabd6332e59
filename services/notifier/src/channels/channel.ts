import type { RunStatus } from "@switchyard/bus";
import type { AddressGuard } from "@switchyard/service";
import { oneOrMany } from "@switchyard/service";
import { matchesPatterns, patternProblems } from "@switchyard/triggers";
import { z } from "zod";
import type { Message } from "../message.ts";

export interface SendContext {
  signal: AbortSignal;
  guard: AddressGuard;
}

/** Throws `SendError`. It may be called again for a message that did arrive. */
export type Send<Config> = (config: Config, message: Message, context: SendContext) => Promise<void>;

export const httpUrl = z.url({ protocol: /^https?$/, error: "must be an http or https URL" });
export const NOT_EMPTY = "cannot be empty";
export const isFilled = (list: unknown[]): boolean => list.length > 0;
export const credential = z.string().trim().min(1, NOT_EMPTY);

/** The keys that every channel has. */
export const routing = z.strictObject({
  pipelines: oneOrMany(z.string())
    .superRefine((patterns, context) => {
      for (const problem of patternProblems(patterns)) context.addIssue(problem);
    })
    .default(["*"]),
  outcomes: oneOrMany(z.enum(["failed", "succeeded", "cancelled", "waiting"])).default(["failed"]),
});

export class Channel {
  constructor(
    readonly type: string,
    readonly pipelines: string[],
    readonly outcomes: RunStatus[],
    readonly send: (message: Message, context: SendContext) => Promise<void>,
  ) {}

  wants(pipeline: string, status: RunStatus): boolean {
    return this.outcomes.includes(status) && matchesPatterns(this.pipelines, pipeline);
  }
}

/** For a schema's `transform`: the channel that sends with `send`. */
export const sendingWith =
  <Config extends z.infer<typeof routing> & { type: string }>(send: Send<Config>) =>
  (config: Config): Channel =>
    new Channel(config.type, config.pipelines, config.outcomes, (message, context) => send(config, message, context));
