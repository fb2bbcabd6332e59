import { onBus } from "./errors.ts";
import type { Stored, TypedStream } from "./typed-stream.ts";

/** A key's last record. Where that cannot be read, `standIn` takes its place and revision, so it can be overwritten. */
export async function latestOr<T>(stream: TypedStream<T>, key: string, standIn: T): Promise<Stored<T> | undefined> {
  const readable = await stream.unlessUnreadable(stream.latest(key).then((stored) => ({ stored })));
  if (readable) return readable.stored;
  const { link, address } = stream;
  const query = { last_by_subj: `${address.prefix}.${key}` };
  const message = await onBus(() => link.manager.streams.getMessage(address.name, query));
  if (!message) return undefined;
  const value = await stream.unlessUnreadable(stream.decode({ data: message.data, headers: message.header }));
  return { value: value ?? standIn, revision: message.seq };
}
