import { createHash } from "node:crypto";

/** The same name gives the same numbers. Each use takes a fork, so that timing cannot change who draws which. */
export class Random {
  private drawn = 0;

  constructor(private readonly name: string) {}

  fork(name: string | number): Random {
    return new Random(`${this.name}/${name}`);
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return (
      createHash("sha256")
        .update(`${this.name}#${this.drawn++}`)
        .digest()
        .readUInt32BE() % limit
    );
  }

  pick<T>(items: readonly T[]): T {
    const item = items[this.below(items.length)];
    if (item === undefined) throw new Error("there is nothing to pick from");
    return item;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const ranked = items.map((item) => ({ item, rank: this.below(2 ** 32) }));
    return ranked.sort((one, other) => one.rank - other.rank).map(({ item }) => item);
  }
}
