import type { Envelope } from "@switchyard/events";
import { isId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { envelopeCodec } from "../jetstream/envelope-codec.ts";
import { Headroom } from "../jetstream/headroom.ts";
import { newestFirst, type Paging, type StreamPage } from "../jetstream/newest-first.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import { type Range, scan } from "../jetstream/scan.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import type { WorkQueue } from "../jetstream/worker.ts";
import type { DecisionStore } from "./decisions.ts";

const TYPE_HEADER = "Switchyard-Type";

const lookupRequestSchema = z.object({ v: z.literal(1), eventId: z.string() });

/** Epoch milliseconds. `until` itself is outside. */
export interface Period {
  since?: number | undefined;
  until?: number | undefined;
}

interface EventQuery extends Paging, Period {
  type?: string | undefined;
  accepts?: ((envelope: Envelope) => boolean) | undefined;
}

export interface EventBatch {
  /** `isIncomplete`: it has lookups that were never made, as no pipeline wanted it then. */
  events: { envelope: Envelope; revision: number; isIncomplete: boolean }[];
  /** The revision up to which the stream has been read. */
  reached: number;
}

export class EventStore {
  private constructor(
    private readonly stream: TypedStream<Envelope>,
    private readonly decisions: DecisionStore,
    private readonly headroom: Headroom,
    readonly retentionMs: number,
    /** Every event, as it arrived. */
    readonly toMatch: WorkQueue<Envelope>,
    /** Events that wait for a forge's answer, apart so that they hold up no others. */
    readonly toLookUp: WorkQueue<z.infer<typeof lookupRequestSchema>>,
  ) {}

  static async open(provisioner: Provisioner, decisions: DecisionStore): Promise<EventStore> {
    const stream = await provisioner.log("events", envelopeCodec, "events");
    const toLookUp = await provisioner.queue("lookups", jsonCodec(lookupRequestSchema), "matcher");
    const headroom = new Headroom(provisioner.link, provisioner.settings.maxBytes);
    return new EventStore(
      stream,
      decisions,
      headroom,
      provisioner.settings.eventRetentionMs,
      await provisioner.workOn(stream, "matcher"),
      toLookUp,
    );
  }

  /** Whether the event is new. An id is refused for as long as its event is kept. */
  async add(envelope: Envelope): Promise<boolean> {
    // The event of a run's end is part of work that was accepted.
    if (!envelope.causes?.length) this.headroom.refuseIfFull();
    const options = { ifRevision: 0, headers: { [TYPE_HEADER]: envelope.type } };
    return (await this.stream.write(envelope.id, envelope, options)) !== undefined;
  }

  /** The event, with what its lookups found once it has been decided. */
  async get(id: string): Promise<Envelope | undefined> {
    const stored = isId(id) ? await this.stream.latest(id) : undefined;
    return stored && this.withFacts(stored.value);
  }

  getIfReadable(id: string): Promise<Envelope | undefined> {
    return this.stream.unlessUnreadable(this.get(id));
  }

  async page({ type, accepts, ...query }: EventQuery): Promise<StreamPage<Envelope>> {
    return newestFirst(this.stream, query, {
      range: await this.rangeOf(query),
      wanted: type === undefined ? undefined : (headers) => headers?.get(TYPE_HEADER) === type,
      accepts,
      complete: (envelope) => this.withFacts(envelope),
      sizeOf: ({ payload }) => payload.length,
    });
  }

  /** The revisions of a period's events. The stream has no gaps, so this also counts them. */
  async rangeOf({ since, until }: Period): Promise<Range> {
    const span = await this.stream.span();
    if (!span) return { first: 1, last: 0 };
    const at = async (time: number): Promise<number> => (await this.stream.revisionAt(time)) ?? span.last + 1;
    const [first, end] = await Promise.all([
      since === undefined ? span.first : at(since),
      until === undefined ? span.last + 1 : at(until),
    ]);
    return { first, last: Math.max(first, end) - 1 };
  }

  /** How many events were stored from each of these times to the next, and from the last until now. */
  async countsFrom(times: number[]): Promise<number[]> {
    const end = ((await this.stream.span())?.last ?? 0) + 1;
    const starts = await Promise.all(
      times.map(async (time) => Math.min(end, (await this.stream.revisionAt(time)) ?? end)),
    );
    return starts.map((start, index) => Math.max(0, (starts[index + 1] ?? end) - start));
  }

  /** Oldest first, with what their lookups found. Events of other types, and unreadable ones, are passed over. */
  async *read(range: Range, isWanted: (type: string) => boolean): AsyncGenerator<EventBatch> {
    const { stream } = this;
    for await (const batch of scan(stream, range)) {
      const wanted = batch.filter(({ headers }) => isWanted(headers?.get(TYPE_HEADER) ?? ""));
      for (const part of stream.partsToDecode(wanted)) {
        const events = await Promise.all(
          part.map(async (message) => {
            const envelope = await stream.unlessUnreadable(stream.decode(message));
            if (!envelope) return [];
            const whole = envelope.lookups ? await this.withFacts(envelope) : envelope;
            return [
              {
                envelope: whole,
                revision: message.seq,
                isIncomplete: whole === envelope && Boolean(envelope.lookups?.length),
              },
            ];
          }),
        );
        yield { events: events.flat(), reached: part.at(-1)?.seq ?? range.first };
      }
      yield { events: [], reached: batch.at(-1)?.seq ?? range.last };
    }
  }

  private async withFacts(envelope: Envelope): Promise<Envelope> {
    const facts = envelope.lookups && (await this.decisions.get(envelope.id))?.facts;
    return facts ? { ...envelope, trigger: { ...envelope.trigger, ...facts } } : envelope;
  }
}
