import type { Dimension, IndexKey } from "./index-keys.ts";
import type { Subject } from "./trigger.ts";

type Buckets<Item> = Map<string, Set<Item>>;

/** What is kept under each exact value, prefix and suffix of one dimension. */
export class Table<Item> {
  /** Whole values share the length 0, as they need no cutting. */
  private readonly byLength = {
    whole: new Map<number, Buckets<Item>>(),
    prefix: new Map<number, Buckets<Item>>(),
    suffix: new Map<number, Buckets<Item>>(),
  };

  constructor(readonly dimension: Dimension) {}

  crowdAt(key: IndexKey): number {
    return this.byLength[key.part].get(lengthOf(key))?.get(key.text)?.size ?? 0;
  }

  add(key: IndexKey, item: Item): void {
    const buckets = entryOf(this.byLength[key.part], lengthOf(key), (): Buckets<Item> => new Map());
    entryOf(buckets, key.text, () => new Set<Item>()).add(item);
  }

  remove(key: IndexKey, item: Item): void {
    const buckets = this.byLength[key.part].get(lengthOf(key));
    buckets?.get(key.text)?.delete(item);
    if (buckets?.get(key.text)?.size === 0) buckets.delete(key.text);
    if (buckets?.size === 0) this.byLength[key.part].delete(lengthOf(key));
  }

  /** Adds the buckets that the event could be in. */
  gather(subject: Subject, found: Set<Set<Item> | undefined>): void {
    const { whole, prefix, suffix } = this.byLength;
    if (whole.size + prefix.size + suffix.size === 0) return;
    const values = this.dimension.read(subject);
    if (!values) {
      for (const buckets of [...whole.values(), ...prefix.values(), ...suffix.values()]) {
        for (const bucket of buckets.values()) found.add(bucket);
      }
    }
    for (const value of values ?? []) {
      found.add(whole.get(0)?.get(value));
      for (const [length, buckets] of prefix) found.add(buckets.get(value.slice(0, length)));
      for (const [length, buckets] of suffix) found.add(buckets.get(value.slice(-length)));
    }
  }
}

const lengthOf = ({ part, text }: IndexKey): number => (part === "whole" ? 0 : text.length);

export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}
