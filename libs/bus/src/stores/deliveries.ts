import { DiscardPolicy } from "@nats-io/jetstream";
import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import { scan } from "../jetstream/scan.ts";
import type { Stored, TypedStream } from "../jetstream/typed-stream.ts";

const KEPT_OF_A_KIND = 100;

export const deliverySchema = z.object({
  at: z.iso.datetime(),
  source: z.string(),
  /** The HTTP status that the sender got. */
  status: z.int(),
  /** Why it gave no event. */
  reason: z.string().optional(),
  address: z.string().optional(),
  bytes: z.int().optional(),
  /** A few that say who sent what. Never a credential. */
  headers: z.record(z.string(), z.string()).optional(),
  /** How many more like it came just before, and were only counted. */
  alike: z.int().optional(),
});

const recordSchema = deliverySchema.extend({ v: z.literal(1) });

export type DeliveryNote = z.infer<typeof deliverySchema>;
type DeliveryRecord = z.infer<typeof recordSchema>;

/** Webhooks that gave no event, the last hundred of each source and status, and each source's last delivery. */
export class DeliveryStore {
  private constructor(
    private readonly turnedAway: TypedStream<DeliveryRecord>,
    private readonly lasts: TypedStream<DeliveryRecord>,
  ) {}

  static async open(provisioner: Provisioner): Promise<DeliveryStore> {
    const codec = jsonCodec(recordSchema);
    const bounds = { max_msgs_per_subject: KEPT_OF_A_KIND, discard: DiscardPolicy.Old };
    return new DeliveryStore(
      await provisioner.log("refused-deliveries", codec, "events", bounds),
      await provisioner.bucket("last-deliveries", codec, "runs"),
    );
  }

  /** Names that no source has are the sender's choice, so they share one bound. */
  async noteTurnedAway(note: DeliveryNote, isKnownSource: boolean): Promise<void> {
    await this.turnedAway.write(`${deriveId(isKnownSource ? note.source : "")}.${note.status}`, { v: 1, ...note });
  }

  async noteLast(note: DeliveryNote): Promise<void> {
    await this.lasts.write(deriveId(note.source), { v: 1, ...note });
  }

  async last(source: string): Promise<DeliveryNote | undefined> {
    const stored = await this.lasts.latest(deriveId(source));
    return stored && deliverySchema.parse(stored.value);
  }

  /** Oldest first. */
  async allTurnedAway(): Promise<Stored<DeliveryNote>[]> {
    const found: Stored<DeliveryNote>[] = [];
    const span = await this.turnedAway.span();
    for await (const batch of span ? scan(this.turnedAway, span) : []) {
      for (const message of batch) {
        found.push({ value: deliverySchema.parse(await this.turnedAway.decode(message)), revision: message.seq });
      }
    }
    return found;
  }
}
