import { DiscardPolicy, RetentionPolicy } from "@nats-io/jetstream";
import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { Stored, TypedStream } from "../jetstream/typed-stream.ts";
import type { WorkQueue } from "../jetstream/worker.ts";
import type { DeadLetter } from "../messages/dead-letter.ts";
import { runNoticeSchema } from "../messages/run.ts";

/** One thing to tell one receiver about a run. */
const reportSchema = runNoticeSchema.extend({
  target: z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("status") }),
    z.object({ kind: z.literal("reply") }),
    z.object({ kind: z.literal("channel"), name: z.string() }),
  ]),
  /** Epoch milliseconds. */
  createdAt: z.number(),
  failures: z.int(),
});

/** What a receiver was last told in one place, such as a commit's status. */
const slotSchema = z.object({
  v: z.literal(1),
  runNumber: z.int(),
  told: z.string().optional(),
  /** A replica is writing to the receiver, until this time at the latest. */
  heldUntil: z.number().optional(),
});

export type Report = z.infer<typeof reportSchema>;
export type ReportSlot = z.infer<typeof slotSchema>;

const keyOf = ({ runId, status, target }: Report): string => deriveId(runId, status, ...Object.values(target));

/** The notifier's outbox. A report that has to wait is the server's timer, and takes up no worker. */
export class ReportStore {
  private constructor(
    private readonly stream: TypedStream<Report>,
    readonly due: WorkQueue<Report>,
    private readonly slots: TypedStream<ReportSlot>,
    private readonly deadLetters: TypedStream<DeadLetter>,
  ) {}

  static async open(provisioner: Provisioner): Promise<ReportStore> {
    // NATS refuses schedules with the other discard policy. The stream has no size limit, so nothing is discarded.
    const settings = { retention: RetentionPolicy.Workqueue, allow_msg_schedules: true, discard: DiscardPolicy.Old };
    const stream = await provisioner.log("reports", jsonCodec(reportSchema), "forever", settings);
    return new ReportStore(
      stream,
      await provisioner.workOn(stream, "notifier", "due.>"),
      await provisioner.bucket("report-slots", jsonCodec(slotSchema), "runs"),
      await provisioner.deadLetters(),
    );
  }

  send(report: Report): Promise<void> {
    return this.due.send(`due.${keyOf(report)}`, report);
  }

  async sendAt(report: Report, at: number): Promise<void> {
    const key = keyOf(report);
    const headers = {
      "Nats-Schedule": `@at ${new Date(at).toISOString()}`,
      "Nats-Schedule-Target": `${this.stream.address.prefix}.due.${key}`,
    };
    await this.stream.write(`set.${key}.${Math.round(at)}`, report, { headers });
  }

  /** Puts a report that will never be delivered with the dead letters. */
  async giveUp(report: Report, error: string): Promise<void> {
    const { name, prefix } = this.stream.address;
    await this.deadLetters.create(`${name}.${keyOf(report)}`, {
      v: 1,
      stream: name,
      subject: `${prefix}.due.${keyOf(report)}`,
      headers: {},
      body: Buffer.from(JSON.stringify(report)).toString("base64"),
      error,
      failedAt: new Date().toISOString(),
    });
  }

  slot(place: string[]): Promise<Stored<ReportSlot> | undefined> {
    return this.slots.latest(deriveId(...place));
  }

  /** The new revision, or `undefined` when another writer came first. Revision 0 creates. */
  saveSlot(place: string[], slot: ReportSlot, ifRevision: number): Promise<number | undefined> {
    return this.slots.write(deriveId(...place), slot, { ifRevision });
  }
}
