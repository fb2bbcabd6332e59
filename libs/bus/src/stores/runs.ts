import { deriveId, isId } from "@switchyard/values";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { Follower } from "../jetstream/follower.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { Stored, TypedStream } from "../jetstream/typed-stream.ts";
import { type Refusal, type Run, refusalSchema, runSchema } from "../messages/run.ts";
import { keyOfName } from "./names.ts";

const SUMMARY_HEADER = "Switchyard-Summary";
const summarySchema = runSchema
  .pick({ pipeline: true, eventId: true, status: true, number: true, createdAt: true })
  .extend({ line: z.string().optional() });
const counterSchema = z.object({ v: z.literal(1), last: z.int() });

export type RunSummary = z.infer<typeof summarySchema> & { id: string };

/** What a run's result speaks for: a pull request, a branch, or neither. A header cannot hold every branch's name. */
export function lineOf({ branch, pullReq }: NonNullable<Run["about"]>): string | undefined {
  return pullReq === undefined ? branch && deriveId(branch) : "pull-request";
}

export class RunStore {
  /** Hears of each refusal that this process records. */
  onRefused: (outcome: Refusal["outcome"]) => void = () => {};

  /** What this replica wrote last. It spares a read unless another has written since. */
  private readonly lastNumbers = new LRUCache<string, Stored<{ last: number }>>({ max: 10_000 });

  private constructor(
    private readonly runs: TypedStream<Run>,
    private readonly refusals: TypedStream<Refusal>,
    private readonly counters: TypedStream<z.infer<typeof counterSchema>>,
    readonly retentionMs: number,
  ) {}

  static async open(provisioner: Provisioner): Promise<RunStore> {
    return new RunStore(
      await provisioner.bucket("runs", jsonCodec(runSchema), "runs"),
      await provisioner.bucket("refusals", jsonCodec(refusalSchema), "events"),
      await provisioner.bucket("run-numbers", jsonCodec(counterSchema), "forever"),
      provisioner.settings.runRetentionMs,
    );
  }

  async get(id: string): Promise<Stored<Run> | undefined> {
    return isId(id) ? this.runs.latest(id) : undefined;
  }

  /** The new revision, or `undefined` when another writer came first. Revision 0 creates. */
  save(run: Run, ifRevision: number): Promise<number | undefined> {
    const { pipeline, eventId, status, number, createdAt, about } = run;
    const summary = { pipeline, eventId, status, number, createdAt, line: about && lineOf(about) };
    const headers = { [SUMMARY_HEADER]: JSON.stringify(summary) };
    return this.runs.write(run.id, run, { ifRevision, headers });
  }

  /** Calls `apply` for every stored run and each later change, without reading whole records. */
  follow(apply: (summary: RunSummary, revision: number) => void): Follower {
    return new Follower(this.runs, {
      headersOnly: true,
      apply: ({ subject, headers, seq }) => {
        const summary = headers?.get(SUMMARY_HEADER);
        if (summary) apply({ id: this.runs.keyOf(subject), ...summarySchema.parse(JSON.parse(summary)) }, seq);
      },
    });
  }

  /** Takes `count` numbers for runs of a pipeline, and gives the first. */
  async takeNumbers(pipeline: string, count: number): Promise<number> {
    const key = keyOfName(pipeline);
    for (let known = this.lastNumbers.get(key); ; known = undefined) {
      const { value, revision } = known ?? (await this.counters.latest(key)) ?? { value: { last: 0 }, revision: 0 };
      const next = { v: 1, last: value.last + count } as const;
      const written = await this.counters.write(key, next, { ifRevision: revision });
      if (written === undefined) continue;
      this.lastNumbers.set(key, { value: next, revision: written });
      return value.last + 1;
    }
  }

  async refuse(runId: string, outcome: Refusal["outcome"], reason: string): Promise<void> {
    if (await this.refusals.create(runId, { v: 1, outcome, reason })) this.onRefused(outcome);
  }

  async refusal(runId: string): Promise<Refusal | undefined> {
    return (await this.refusals.latest(runId))?.value;
  }
}
