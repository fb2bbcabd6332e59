import { headers as newHeaders } from "@nats-io/transport-node";
import { textOf } from "../jetstream/codec.ts";
import { onBus } from "../jetstream/errors.ts";
import { newestFirst, type Paging, type StreamPage } from "../jetstream/newest-first.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import type { DeadLetter } from "../messages/dead-letter.ts";
import { shortName } from "../upkeep/streams.ts";

export interface BuriedMessage extends DeadLetter {
  id: number;
  /** The stream's short name, such as `run-requests`. */
  queue: string;
}

const buried = (letter: DeadLetter, id: number): BuriedMessage => ({ ...letter, id, queue: shortName(letter.stream) });

/** Messages that kept failing. */
export class DeadLetterStore {
  private constructor(
    private readonly stream: TypedStream<DeadLetter>,
    private readonly provisioner: Provisioner,
  ) {}

  static async open(provisioner: Provisioner): Promise<DeadLetterStore> {
    return new DeadLetterStore(await provisioner.deadLetters(), provisioner);
  }

  page(paging: Paging): Promise<StreamPage<BuriedMessage>> {
    return newestFirst(this.stream, paging, { complete: buried, sizeOf: ({ body }) => body.length });
  }

  async get(id: number): Promise<BuriedMessage | undefined> {
    const stored = await this.stream.at(id);
    return stored && buried(stored.value, id);
  }

  count(): Promise<number> {
    return this.stream.count();
  }

  /** The message as it was written, before any compression. */
  async textOf(letter: BuriedMessage): Promise<string> {
    const owner = this.provisioner.streamNamed(letter.stream) ?? this.stream;
    const message = { data: Buffer.from(letter.body, "base64"), headers: ownHeaders(letter) };
    return textOf((await owner.unlessUnreadable(owner.unpack(message))) ?? message.data);
  }

  /** Puts the message back on its stream. */
  async resend(letter: BuriedMessage): Promise<void> {
    const options = { headers: ownHeaders(letter), msgID: `dead-letter-${letter.id}` };
    await onBus(() => this.stream.link.js.publish(letter.subject, Buffer.from(letter.body, "base64"), options));
  }

  async drop({ id }: BuriedMessage): Promise<void> {
    const { link, address } = this.stream;
    await onBus(() => link.manager.streams.deleteMessage(address.name, id, false)).catch(async (error) => {
      if (await this.stream.at(id)) throw error;
    });
  }
}

/** NATS's own headers are conditions of the first write, and would refuse a second. */
function ownHeaders({ headers }: DeadLetter): ReturnType<typeof newHeaders> {
  const kept = newHeaders();
  for (const [name, value] of Object.entries(headers)) if (!/^nats-/i.test(name)) kept.set(name, value);
  return kept;
}
