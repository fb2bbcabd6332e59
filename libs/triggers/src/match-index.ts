import { explainMatch } from "./explain.ts";
import { type IndexKey, keysOf } from "./index-keys.ts";
import { type Bucket, entryOf, type Key, Table } from "./index-table.ts";
import { passes, type Sieve, sharedClause, sieveOf } from "./sieve.ts";
import { addresseeOf, bypassesPaths, type Clause, type Subject, type Trigger } from "./trigger.ts";

export interface Match {
  pipeline: string;
  reason: string;
}

interface Entry {
  pipeline: string;
  triggers: readonly Trigger[];
  places: Place[];
}

interface Spot extends Key {
  table: Table<Place>;
}

/** One way to find a pipeline, with the clauses that the way leaves untested. */
interface Place extends Spot {
  entry: Entry;
  sieve: Sieve;
}

/** Where entries go that no value narrows down. */
const ANY_EVENT: IndexKey = { dimension: { name: "any", read: () => undefined }, text: "", part: "whole" };

/** Most events are for `main`, or touch some `src/`, so a bucket of refs or paths is met more often than its size says. */
const COMMON_VALUE_CROWD = 3;

/** Finds the pipelines that an event starts without testing the others: by type, then by values, prefixes and suffixes. */
export class MatchIndex {
  private readonly tablesByType = new Map<string, Map<string, Table<Place>>>();
  private readonly entries = new Map<string, Entry>();

  get size(): number {
    return this.entries.size;
  }

  set(pipeline: string, given: readonly Trigger[]): void {
    this.delete(pipeline);
    const triggers = given.map((trigger) => ({ ...trigger, clauses: trigger.clauses.map(sharedClause) }));
    const entry: Entry = { pipeline, triggers, places: [] };
    entry.places = triggers.flatMap(({ hears, clauses }) => this.placesOf(entry, hears, clauses));
    for (const place of entry.places) place.table.add(place, place.sieve);
    this.entries.set(pipeline, entry);
  }

  delete(pipeline: string): void {
    const entry = this.entries.get(pipeline);
    if (!entry) return;
    for (const place of entry.places) place.table.remove(place);
    this.entries.delete(pipeline);
  }

  /** The pipelines that have to be tested. */
  candidates(subject: Subject): Set<string> {
    return new Set([...this.entriesFor(subject, () => true)].map(({ pipeline }) => pipeline));
  }

  /** In order of name. */
  match(subject: Subject): Match[] {
    const matches: Match[] = [];
    for (const { pipeline, triggers } of this.entriesFor(subject, passes)) {
      const { matched, reason } = explainMatch(pipeline, triggers, subject);
      if (matched) matches.push({ pipeline, reason });
    }
    return matches.sort((one, other) => (one.pipeline < other.pipeline ? -1 : 1));
  }

  private entriesFor(subject: Subject, isWorthTesting: typeof passes): Set<Entry> {
    const only = addresseeOf(subject);
    const addressed = only === undefined ? undefined : this.entries.get(only);
    const found = new Set(addressed && [addressed]);
    if (only !== undefined) return found;
    const buckets = new Set<Bucket<Place> | undefined>();
    for (const type of bypassesPaths(subject) ? [subject.type, withoutPaths(subject.type)] : [subject.type]) {
      for (const table of this.tablesByType.get(type)?.values() ?? []) table.gather(subject, buckets);
    }
    for (const bucket of buckets) {
      if (bucket) for (const [place, sieve] of bucket) if (isWorthTesting(sieve, subject)) found.add(place.entry);
    }
    return found;
  }

  /** One that is kept by its paths is kept by its other clauses too, for the tags and other events that bypass those. */
  private placesOf(entry: Entry, type: string, clauses: Clause[]): Place[] {
    const { spots, clause } = this.leastCrowded(type, entry.pipeline, clauses);
    const others = clauses.filter((each) => each !== clause);
    const sieve = sieveOf(others);
    const places = spots.map(({ table, text, part }) => ({ sieve, entry, table, text, part }));
    if (clause?.kind !== "paths") return places;
    return [
      ...places,
      ...this.placesOf(
        entry,
        withoutPaths(type),
        others.filter(({ kind }) => kind !== "paths"),
      ),
    ];
  }

  // Any one clause would do. Taking the emptiest keeps thousands of `branches: main` out of one bucket.
  private leastCrowded(type: string, pipeline: string, clauses: Clause[]): { spots: Spot[]; clause?: Clause } {
    const tables = entryOf(this.tablesByType, type, () => new Map<string, Table<Place>>());
    const spotOf = ({ dimension, text, part }: IndexKey): Spot => {
      const table = entryOf(tables, dimension.name, () => new Table<Place>(dimension));
      return { table, text, part };
    };
    const crowdAt = (spot: Spot): number => spot.table.crowdAt(spot);
    const emptiest = (keys: IndexKey[]): Spot =>
      keys.map(spotOf).reduce((best, each) => (crowdAt(each) < crowdAt(best) ? each : best));
    let best: { spots: Spot[]; clause: Clause } | undefined;
    let leastCrowd = Number.POSITIVE_INFINITY;
    for (const clause of clauses) {
      const spots = keysOf(clause, pipeline)?.map(emptiest);
      const crowd =
        spots?.reduce((sum, spot) => sum + crowdAt(spot), clause.kind === "patterns" ? 0 : COMMON_VALUE_CROWD) ??
        leastCrowd;
      if (spots && crowd < leastCrowd) [best, leastCrowd] = [{ spots, clause }, crowd];
    }
    return best ?? { spots: [spotOf(ANY_EVENT)] };
  }
}

const withoutPaths = (type: string): string => `${type} without paths`;
