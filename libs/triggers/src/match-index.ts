import { explainMatch } from "./explain.ts";
import { type Dimension, type IndexKey, keysOf } from "./index-keys.ts";
import { addresseeOf, type Subject, type Trigger } from "./trigger.ts";

export interface Match {
  pipeline: string;
  reason: string;
}

/** Where entries go that no value narrows down. */
const ANY_EVENT: IndexKey = { dimension: { name: "any", read: () => undefined }, text: "", isExact: true };

/** The pipelines under each exact value and each prefix of one dimension. */
class Table {
  private readonly exact = new Map<string, Set<string>>();
  private readonly prefixesByLength = new Map<number, Map<string, Set<string>>>();

  constructor(private readonly dimension: Dimension) {}

  crowdAt({ text, isExact }: IndexKey): number {
    return (isExact ? this.exact : this.prefixesByLength.get(text.length))?.get(text)?.size ?? 0;
  }

  add({ text, isExact }: IndexKey, pipeline: string): void {
    const buckets = isExact ? this.exact : entryOf(this.prefixesByLength, text.length, () => new Map());
    entryOf(buckets, text, () => new Set<string>()).add(pipeline);
  }

  remove({ text, isExact }: IndexKey, pipeline: string): void {
    const buckets = isExact ? this.exact : this.prefixesByLength.get(text.length);
    buckets?.get(text)?.delete(pipeline);
    if (buckets?.get(text)?.size === 0) buckets.delete(text);
    if (!isExact && buckets?.size === 0) this.prefixesByLength.delete(text.length);
  }

  bucketsFor(subject: Subject): Set<Set<string> | undefined> {
    const values = this.dimension.read(subject);
    if (!values) return new Set([this.exact, ...this.prefixesByLength.values()].flatMap((each) => [...each.values()]));
    const found = new Set<Set<string> | undefined>();
    for (const value of values) {
      found.add(this.exact.get(value));
      for (const [length, prefixes] of this.prefixesByLength) found.add(prefixes.get(value.slice(0, length)));
    }
    return found;
  }
}

/** Finds the pipelines that an event starts without testing the others: by type, then exact values and prefixes. */
export class MatchIndex {
  private readonly tablesByType = new Map<string, Map<string, Table>>();
  private readonly pipelines = new Map<string, { triggers: readonly Trigger[]; places: [Table, IndexKey][] }>();

  get size(): number {
    return this.pipelines.size;
  }

  set(pipeline: string, triggers: readonly Trigger[]): void {
    this.delete(pipeline);
    const places = triggers.flatMap((trigger) => this.leastCrowdedPlaces(pipeline, trigger));
    for (const [table, key] of places) table.add(key, pipeline);
    this.pipelines.set(pipeline, { triggers, places });
  }

  delete(pipeline: string): void {
    for (const [table, key] of this.pipelines.get(pipeline)?.places ?? []) table.remove(key, pipeline);
    this.pipelines.delete(pipeline);
  }

  /** The pipelines that have to be tested. */
  candidates(subject: Subject): Set<string> {
    const only = addresseeOf(subject);
    if (only !== undefined) return new Set(this.pipelines.has(only) ? [only] : []);
    const found = new Set<string>();
    for (const table of this.tablesByType.get(subject.type)?.values() ?? []) {
      for (const bucket of table.bucketsFor(subject)) for (const pipeline of bucket ?? []) found.add(pipeline);
    }
    return found;
  }

  /** In order of name. */
  match(subject: Subject): Match[] {
    return [...this.candidates(subject)].sort().flatMap((pipeline) => {
      const { matched, reason } = explainMatch(pipeline, this.pipelines.get(pipeline)?.triggers ?? [], subject);
      return matched ? { pipeline, reason } : [];
    });
  }

  // Any one clause would do. Taking the emptiest keeps thousands of `branches: main` out of one bucket.
  private leastCrowdedPlaces(pipeline: string, { hears, clauses }: Trigger): [Table, IndexKey][] {
    const tables = entryOf(this.tablesByType, hears, () => new Map<string, Table>());
    const tableOf = ({ dimension }: IndexKey): Table => entryOf(tables, dimension.name, () => new Table(dimension));
    let best = [ANY_EVENT];
    let leastCrowd = Number.POSITIVE_INFINITY;
    for (const clause of clauses) {
      const keys = keysOf(clause, pipeline);
      const crowd = keys?.reduce((sum, key) => sum + tableOf(key).crowdAt(key), 0);
      if (keys && crowd !== undefined && crowd < leastCrowd) [best, leastCrowd] = [keys, crowd];
    }
    return best.map((key) => [tableOf(key), key]);
  }
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}
