import { type Envelope, envelopeSchema } from "@switchyard/events";
import { isId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { onBus } from "../jetstream/errors.ts";
import { losslessCodec } from "../jetstream/lossless-codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import type { WorkQueue } from "../jetstream/worker.ts";
import type { DecisionStore } from "./decisions.ts";

const TYPE_HEADER = "Switchyard-Type";
const SCAN_WINDOW = 500;
const MOST_SCANNED_FOR_A_PAGE = 10_000;
const MOST_PAYLOAD_FOR_A_PAGE = 32 * 1024 * 1024;
const READS_AT_ONCE = 4;

const lookupRequestSchema = z.object({ v: z.literal(1), eventId: z.string() });

export interface EventQuery {
  limit: number;
  /** The `next` of the page before. */
  before?: number | undefined;
  type?: string | undefined;
}

export interface EventPage {
  items: Envelope[];
  /** Present when older events remain. A page can be short, even empty, as the work for one is bounded. */
  next?: number;
}

export class EventStore {
  private constructor(
    private readonly stream: TypedStream<Envelope>,
    private readonly decisions: DecisionStore,
    /** Every event, as it arrived. */
    readonly toMatch: WorkQueue<Envelope>,
    /** Events that wait for a forge's answer, apart so that they hold up no others. */
    readonly toLookUp: WorkQueue<z.infer<typeof lookupRequestSchema>>,
  ) {}

  static async open(provisioner: Provisioner, decisions: DecisionStore): Promise<EventStore> {
    const stream = await provisioner.log("events", losslessCodec(envelopeSchema), "events");
    const toLookUp = await provisioner.queue("lookups", jsonCodec(lookupRequestSchema), "matcher");
    return new EventStore(stream, decisions, await provisioner.workOn(stream, "matcher"), toLookUp);
  }

  /** Whether the event is new. An id is refused for as long as its event is kept. */
  async add(envelope: Envelope): Promise<boolean> {
    const options = { ifRevision: 0, headers: { [TYPE_HEADER]: envelope.type } };
    return (await this.stream.write(envelope.id, envelope, options)) !== undefined;
  }

  /** The event, with what its lookups found once it has been decided. */
  async get(id: string): Promise<Envelope | undefined> {
    const stored = isId(id) ? await this.stream.latest(id) : undefined;
    return stored && this.withFacts(stored.value);
  }

  /** Newest first. */
  async page({ limit, before = Number.POSITIVE_INFINITY, type }: EventQuery): Promise<EventPage> {
    const span = await this.stream.span();
    if (!span) return { items: [] };
    const newest = Math.min(span.last, before - 1);
    const oldest = Math.max(span.first, newest - (type === undefined ? limit : MOST_SCANNED_FOR_A_PAGE) + 1);
    const items: Envelope[] = [];
    let payloadSize = 0;
    const pageDownTo = (revision: number): EventPage => ({ items, ...(revision > span.first && { next: revision }) });
    for (let high = newest; high >= oldest; high -= SCAN_WINDOW) {
      const revisions = await this.revisionsOf(type, Math.max(oldest, high - SCAN_WINDOW + 1), high);
      while (revisions.length > 0) {
        const batch = revisions.splice(0, Math.min(READS_AT_ONCE, limit - items.length));
        for (const envelope of await Promise.all(batch.map((revision) => this.at(revision)))) {
          if (envelope) items.push(envelope);
          payloadSize += envelope?.payload.length ?? 0;
        }
        if (items.length >= limit || payloadSize > MOST_PAYLOAD_FOR_A_PAGE) return pageDownTo(Math.min(...batch));
      }
    }
    return pageDownTo(oldest);
  }

  private async at(revision: number): Promise<Envelope | undefined> {
    const stored = await this.stream.at(revision);
    return stored && this.withFacts(stored.value);
  }

  private async withFacts(envelope: Envelope): Promise<Envelope> {
    const facts = envelope.lookups && (await this.decisions.get(envelope.id))?.facts;
    return facts ? { ...envelope, trigger: { ...envelope.trigger, ...facts } } : envelope;
  }

  /** From `high` down to `low`, reading headers only. */
  private async revisionsOf(type: string | undefined, low: number, high: number): Promise<number[]> {
    if (type === undefined) return Array.from({ length: high - low + 1 }, (_, index) => high - index);
    const { link, address } = this.stream;
    return onBus(async () => {
      const consumer = await link.js.consumers.get(address.name, { headers_only: true, opt_start_seq: low });
      const found: number[] = [];
      for await (const { seq, headers } of await consumer.fetch({ max_messages: high - low + 1, expires: 2000 })) {
        if (seq <= high && headers?.get(TYPE_HEADER) === type) found.push(seq);
      }
      await consumer.delete();
      return found.reverse();
    });
  }
}
