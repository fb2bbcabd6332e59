import { type Envelope, envelopeSchema } from "@switchyard/events";
import { isId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { losslessCodec } from "../jetstream/lossless-codec.ts";
import { newestFirst, type Paging, type StreamPage } from "../jetstream/newest-first.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import type { WorkQueue } from "../jetstream/worker.ts";
import type { DecisionStore } from "./decisions.ts";

const TYPE_HEADER = "Switchyard-Type";

const lookupRequestSchema = z.object({ v: z.literal(1), eventId: z.string() });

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

  page({ type, ...paging }: Paging & { type?: string | undefined }): Promise<StreamPage<Envelope>> {
    return newestFirst(this.stream, paging, {
      wanted: type === undefined ? undefined : (headers) => headers.get(TYPE_HEADER) === type,
      complete: (envelope) => this.withFacts(envelope),
      sizeOf: ({ payload }) => payload.length,
    });
  }

  private async withFacts(envelope: Envelope): Promise<Envelope> {
    const facts = envelope.lookups && (await this.decisions.get(envelope.id))?.facts;
    return facts ? { ...envelope, trigger: { ...envelope.trigger, ...facts } } : envelope;
  }
}
