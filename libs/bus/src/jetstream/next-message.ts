import type { MsgRequest } from "@nats-io/jetstream";
import { onBus } from "./errors.ts";
import type { Stored, TypedStream } from "./typed-stream.ts";

/**
 * The first message after a revision whose key matches, wildcards allowed. Reading one at a time holds nothing on the
 * server and one message in memory, however slow the reader is.
 */
export async function nextMessage<T>(
  stream: TypedStream<T>,
  keyFilter: string,
  after: number,
): Promise<(Stored<T> & { key: string }) | undefined> {
  const { link, address } = stream;
  // The server takes `next_by_subj` here, though the client's types list it only for direct reads.
  const query = { seq: after + 1, next_by_subj: `${address.prefix}.${keyFilter}` } as MsgRequest;
  const message = await onBus(() => link.manager.streams.getMessage(address.name, query));
  if (!message) return undefined;
  const value = await stream.decode({ data: message.data, headers: message.header });
  return { value, revision: message.seq, key: stream.keyOf(message.subject) };
}
