import type { MsgHdrs } from "@nats-io/transport-node";
import { onBus } from "./errors.ts";
import type { TypedStream } from "./typed-stream.ts";

const SCAN_WINDOW = 500;
const MOST_SCANNED_FOR_A_PAGE = 10_000;
const LARGEST_PAGE_SIZE = 32 * 1024 * 1024;
const READS_AT_ONCE = 4;

export interface Paging {
  limit: number;
  /** The `next` of the page before. */
  before?: number | undefined;
}

export interface StreamPage<T> {
  items: T[];
  /** Present when older messages remain. A page can be short, even empty, as the work for one is bounded. */
  next?: number;
}

interface Reading<T> {
  /** Chooses by headers, so that the bodies of other messages are never read. */
  wanted: ((headers: MsgHdrs) => boolean) | undefined;
  /** Adds what is stored elsewhere. */
  complete(value: T): Promise<T>;
  sizeOf?(value: T): number;
}

/** One page of a stream that loses messages only at its old end. */
export async function newestFirst<T>(
  stream: TypedStream<T>,
  { limit, before = Number.POSITIVE_INFINITY }: Paging,
  { wanted, complete, sizeOf }: Reading<T>,
): Promise<StreamPage<T>> {
  const span = await stream.span();
  if (!span) return { items: [] };
  const newest = Math.min(span.last, before - 1);
  const oldest = Math.max(span.first, newest - (wanted ? MOST_SCANNED_FOR_A_PAGE : limit) + 1);
  const items: T[] = [];
  let size = 0;
  const pageDownTo = (revision: number): StreamPage<T> => ({ items, ...(revision > span.first && { next: revision }) });
  const read = (revision: number): Promise<T | undefined> =>
    stream.at(revision).then((found) => found && complete(found.value));
  for (let high = newest; high >= oldest; high -= SCAN_WINDOW) {
    const revisions = await revisionsOf(stream, wanted, Math.max(oldest, high - SCAN_WINDOW + 1), high);
    while (revisions.length > 0) {
      const batch = revisions.splice(0, Math.min(READS_AT_ONCE, limit - items.length));
      for (const value of await Promise.all(batch.map(read))) {
        if (value === undefined) continue;
        items.push(value);
        size += sizeOf?.(value) ?? 0;
      }
      if (items.length >= limit || size > LARGEST_PAGE_SIZE) return pageDownTo(Math.min(...batch));
    }
  }
  return pageDownTo(oldest);
}

/** From `high` down to `low`. */
async function revisionsOf<T>(
  { link, address }: TypedStream<T>,
  wanted: Reading<T>["wanted"],
  low: number,
  high: number,
): Promise<number[]> {
  if (!wanted) return Array.from({ length: high - low + 1 }, (_, index) => high - index);
  return onBus(async () => {
    const consumer = await link.js.consumers.get(address.name, { headers_only: true, opt_start_seq: low });
    const found: number[] = [];
    for await (const { seq, headers } of await consumer.fetch({ max_messages: high - low + 1, expires: 2000 })) {
      if (seq <= high && headers && wanted(headers)) found.push(seq);
    }
    await consumer.delete();
    return found.reverse();
  });
}
