import type { MsgHdrs } from "@nats-io/transport-node";
import { type Range, scan } from "./scan.ts";
import type { TypedStream } from "./typed-stream.ts";

const LARGEST_WINDOW = 2000;
const MOST_SCANNED_FOR_A_PAGE = 10_000;
const LARGEST_PAGE_SIZE = 32 * 1024 * 1024;
const READS_AT_ONCE = 8;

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

interface Reading<T, Item> {
  /** The whole stream, unless given. */
  range?: Range | undefined;
  /** Chooses by headers, so that the bodies of other messages are never read. */
  wanted?: ((headers: MsgHdrs | undefined) => boolean) | undefined;
  /** Chooses by content, for which every body is read. */
  accepts?: ((value: T) => boolean) | undefined;
  /** Adds what is stored elsewhere. */
  complete(value: T, revision: number): Promise<Item> | Item;
  sizeOf?(item: Item): number;
}

/** One page of a stream. A message that cannot be decoded is left out. */
export async function newestFirst<T, Item = T>(
  stream: TypedStream<T>,
  { limit, before = Number.POSITIVE_INFINITY }: Paging,
  reading: Reading<T, Item>,
): Promise<StreamPage<Item>> {
  const range = reading.range ?? (await stream.span());
  if (!range) return { items: [] };
  const newest = Math.min(range.last, before - 1);
  const oldest = Math.max(range.first, newest - MOST_SCANNED_FOR_A_PAGE + 1);
  const items: Item[] = [];
  let size = 0;
  const pageDownTo = (revision: number): StreamPage<Item> => ({
    items,
    ...(revision > range.first && { next: revision }),
  });
  const read = async (revision: number): Promise<Item | undefined> => {
    const found = await stream.unlessUnreadable(stream.at(revision));
    return found && reading.complete(found.value, revision);
  };
  for (
    let high = newest, window = limit;
    high >= oldest;
    high -= window, window = Math.min(LARGEST_WINDOW, window * 8)
  ) {
    const range = { first: Math.max(oldest, high - window + 1), last: high };
    const isPlain = high === newest && !reading.wanted && !reading.accepts;
    const revisions = isPlain ? countDown(range) : await revisionsIn(stream, range, reading);
    while (revisions.length > 0) {
      const batch = revisions.splice(0, Math.min(READS_AT_ONCE, limit - items.length));
      for (const item of await Promise.all(batch.map(read))) {
        if (item === undefined) continue;
        items.push(item);
        size += reading.sizeOf?.(item) ?? 0;
      }
      if (items.length >= limit || size > LARGEST_PAGE_SIZE) return pageDownTo(Math.min(...batch));
    }
  }
  return pageDownTo(oldest);
}

const countDown = ({ first, last }: Range): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => last - index);

/** Newest first. */
async function revisionsIn<T>(
  stream: TypedStream<T>,
  range: Range,
  { wanted = (): boolean => true, accepts }: Pick<Reading<T, unknown>, "wanted" | "accepts">,
): Promise<number[]> {
  const found: number[] = [];
  for await (const batch of scan(stream, range, !accepts)) {
    for (const message of batch.filter(({ headers }) => wanted(headers))) {
      const value = accepts && (await stream.unlessUnreadable(stream.decode(message)));
      if (!accepts || (value !== undefined && accepts(value))) found.push(message.seq);
    }
  }
  return found.reverse();
}
