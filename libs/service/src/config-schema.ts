import { DEFAULT_STORAGE, type StorageSettings } from "@switchyard/bus";
import { parseDuration, parseSize } from "@switchyard/values";
import { z } from "zod";
import { DEFAULT_LIMITS, type Limits } from "./limits.ts";

function quantity(parse: (text: string) => number | undefined, wanted: string): z.ZodType<number, string> {
  const error = `must be ${wanted}`;
  return z
    .string({ error })
    .refine((text) => (parse(text) ?? 0) > 0, { error })
    .transform((text) => parse(text) ?? 0);
}

/** Text such as `25MiB`, as bytes. */
export const sizeSetting = quantity(parseSize, "a size above zero, such as 512KiB or 25MiB");
/** Text such as `1h30m`, as milliseconds. */
export const durationSetting = quantity(parseDuration, "a duration above zero, such as 90s, 1h or 7d");
const count = z.int().min(1, "must be at least 1");

const limitsSchema = z
  .strictObject({
    body: sizeSetting.default(DEFAULT_LIMITS.bodyBytes),
    receive: durationSetting.default(DEFAULT_LIMITS.receiveMs),
    jsonDepth: count.default(DEFAULT_LIMITS.jsonDepth),
    pipelineFile: sizeSetting.default(DEFAULT_LIMITS.pipelineBytes),
    matrixEntries: count.default(DEFAULT_LIMITS.matrixEntries),
    stepsPerRun: count.default(DEFAULT_LIMITS.stepsPerRun),
    stepsAtOnce: count.default(DEFAULT_LIMITS.stepsAtOnce),
    variable: sizeSetting.default(DEFAULT_LIMITS.variableBytes),
    outputs: sizeSetting.default(DEFAULT_LIMITS.outputBytes),
    log: sizeSetting.default(DEFAULT_LIMITS.logBytes),
    stepTimeout: durationSetting.default(DEFAULT_LIMITS.stepTimeoutMs),
  })
  .transform(
    ({ body, receive, pipelineFile, variable, outputs, log, stepTimeout, ...counts }): Limits => ({
      ...counts,
      bodyBytes: body,
      receiveMs: receive,
      pipelineBytes: pipelineFile,
      variableBytes: variable,
      outputBytes: outputs,
      logBytes: log,
      stepTimeoutMs: stepTimeout,
    }),
  );

/** It has no last slash, so that a path can follow. */
export const publicUrlSchema = z
  .url({ protocol: /^https?$/, error: "must be an http or https URL" })
  .overwrite((url) => url.replace(/(?<!\/)\/+$/, ""));

/** The keys that every process reads, whichever services it runs. */
export const commonSchema = z.object({
  publicUrl: publicUrlSchema.optional(),
  limits: limitsSchema.prefault({}),
  retention: z
    .strictObject({
      events: durationSetting.default(DEFAULT_STORAGE.eventRetentionMs),
      runs: durationSetting.default(DEFAULT_STORAGE.runRetentionMs),
    })
    .prefault({}),
  bus: z
    .strictObject({
      replicas: count.max(5, "must be at most 5").default(DEFAULT_STORAGE.replicas),
      maxQueued: count.default(DEFAULT_STORAGE.maxQueuedMessages),
      maxSize: sizeSetting.optional(),
      credentialsFile: z.string().optional(),
      caFile: z.string().optional(),
      sync: z.boolean().default(true),
    })
    .prefault({}),
});

export type CommonConfig = z.infer<typeof commonSchema>;

export function storageOf({ retention, bus }: CommonConfig): StorageSettings {
  return {
    replicas: bus.replicas,
    eventRetentionMs: retention.events,
    runRetentionMs: retention.runs,
    maxQueuedMessages: bus.maxQueued,
    maxBytes: bus.maxSize,
  };
}
