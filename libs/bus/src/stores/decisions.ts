import { isId, isJsonObject, type JsonObject } from "@switchyard/values";
import { z } from "zod";
import { losslessCodec } from "../jetstream/lossless-codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import { originSchema } from "../messages/origin.ts";

const matchSchema = z.object({
  pipeline: z.string(),
  /** 0 for a pipeline that was read at the event's commit. */
  revision: z.int(),
  runId: z.string(),
  reason: z.string(),
  origin: originSchema.optional(),
});

const text = z.string();
const entrySchema = z.object({
  event: text,
  matched: z.boolean(),
  clauses: z.array(z.object({ filter: text, wanted: text, saw: text.optional(), passed: z.boolean(), reason: text })),
});

/** What was read in the event's repository. These pipelines are in no store, so the reasons of skips are kept here. */
const repositoryDecisionSchema = z.object({
  name: z.string(),
  commit: z.string().optional(),
  /** By pipeline, the entries of its `on:` that hear the event, clause by clause. */
  entries: z.record(z.string(), z.array(entrySchema)).optional(),
  /** `pipeline` is one's name, or the start that the names of a config or of the whole repository share. */
  verdicts: z.array(
    z.object({
      pipeline: z.string(),
      file: z.string().optional(),
      outcome: z.enum(["skipped", "error"]),
      reason: z.string(),
    }),
  ),
});

const decisionSchema = z.object({
  v: z.literal(1),
  /** The pipeline store's revision when the event was matched. With it, any skip's reason can be worked out later. */
  storeRevision: z.int(),
  matches: z.array(matchSchema),
  repository: repositoryDecisionSchema.optional(),
  /** Trigger fields that lookups added or corrected. */
  facts: z.custom<JsonObject>(isJsonObject).optional(),
  /** Why a lookup gave nothing. */
  notes: z.array(z.string()).optional(),
  /** The event could not be matched at all. */
  error: z.string().optional(),
});

export type RepositoryDecision = z.infer<typeof repositoryDecisionSchema>;
export type Decision = z.infer<typeof decisionSchema>;

/** One record for each event, written once. */
export class DecisionStore {
  private constructor(private readonly stream: TypedStream<Decision>) {}

  static async open(provisioner: Provisioner): Promise<DecisionStore> {
    return new DecisionStore(await provisioner.log("decisions", losslessCodec(decisionSchema), "events"));
  }

  /** The decision that stands: this one, or one that was recorded earlier. */
  async record(eventId: string, decision: Decision): Promise<{ decision: Decision; isNew: boolean }> {
    for (;;) {
      if (await this.stream.create(eventId, decision)) return { decision, isNew: true };
      const earlier = await this.get(eventId);
      if (earlier) return { decision: earlier, isNew: false };
    }
  }

  async get(eventId: string): Promise<Decision | undefined> {
    return isId(eventId) ? (await this.stream.latest(eventId))?.value : undefined;
  }
}
