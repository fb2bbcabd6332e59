import type { Dimension, IndexKey } from "./index-keys.ts";
import type { Sieve } from "./sieve.ts";
import type { Subject } from "./trigger.ts";

export type Key = Pick<IndexKey, "text" | "part">;

/** Each item's sieve stands beside it, so that an item that fails is never fetched from memory. */
export type Bucket<Item> = Map<Item, Sieve>;

/** The keys of one length. Whole values share the length 0, as they need no cutting. */
interface Shelf<Item> {
  length: number;
  buckets: Map<string, Bucket<Item>>;
  /** The characters at which its keys were cut, mostly "/". A value with another there needs no look-up. */
  edges: Set<string | undefined>;
}

/** What is kept under each exact value, prefix and suffix of one dimension. */
export class Table<Item extends Key> {
  private readonly shelves: Record<Key["part"], Shelf<Item>[]> = { whole: [], prefix: [], suffix: [] };

  constructor(private readonly dimension: Dimension) {}

  crowdAt(key: Key): number {
    return this.shelfOf(key)?.buckets.get(key.text)?.size ?? 0;
  }

  add(item: Item, sieve: Sieve): void {
    const shelf = this.shelfOf(item) ?? { length: lengthOf(item), buckets: new Map(), edges: new Set() };
    if (shelf.buckets.size === 0) this.shelves[item.part].push(shelf);
    shelf.edges.add(item.text.at(item.part === "suffix" ? 0 : -1));
    entryOf(shelf.buckets, item.text, (): Bucket<Item> => new Map()).set(item, sieve);
  }

  remove(item: Item): void {
    const shelf = this.shelfOf(item);
    const bucket = shelf?.buckets.get(item.text);
    bucket?.delete(item);
    if (bucket?.size === 0) shelf?.buckets.delete(item.text);
    if (shelf?.buckets.size === 0) this.shelves[item.part] = this.shelves[item.part].filter((each) => each !== shelf);
  }

  /** Adds the buckets that the event could be in. */
  gather(subject: Subject, found: Set<Bucket<Item> | undefined>): void {
    const { whole, prefix, suffix } = this.shelves;
    if (whole.length + prefix.length + suffix.length === 0) return;
    const values = this.dimension.read(subject);
    if (!values) {
      for (const { buckets } of [...whole, ...prefix, ...suffix])
        for (const bucket of buckets.values()) found.add(bucket);
    }
    for (const value of values ?? []) {
      for (const { buckets } of whole) found.add(buckets.get(value));
      for (const { length, buckets, edges } of prefix)
        if (edges.has(value.at(length - 1))) found.add(buckets.get(value.slice(0, length)));
      for (const { length, buckets, edges } of suffix)
        if (edges.has(value.at(-length))) found.add(buckets.get(value.slice(-length)));
    }
  }

  private shelfOf(key: Key): Shelf<Item> | undefined {
    return this.shelves[key.part].find(({ length }) => length === lengthOf(key));
  }
}

const lengthOf = ({ part, text }: Key): number => (part === "whole" ? 0 : text.length);

export function entryOf<Name, Value>(map: Map<Name, Value>, key: Name, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}
