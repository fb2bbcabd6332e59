import { explainMatch } from "./explain.ts";
import { type IndexKey, keysOf } from "./index-keys.ts";
import { entryOf, Table } from "./index-table.ts";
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

interface Place extends IndexKey {
  table: Table<Entry>;
}

/** Where entries go that no value narrows down. */
const ANY_EVENT: IndexKey = { dimension: { name: "any", read: () => undefined }, text: "", part: "whole" };

/** Finds the pipelines that an event starts without testing the others: by type, then by values, prefixes and suffixes. */
export class MatchIndex {
  private readonly tablesByType = new Map<string, Map<string, Table<Entry>>>();
  private readonly entries = new Map<string, Entry>();

  get size(): number {
    return this.entries.size;
  }

  set(pipeline: string, triggers: readonly Trigger[]): void {
    this.delete(pipeline);
    const entry = {
      pipeline,
      triggers,
      places: triggers.flatMap((trigger) => this.placesOf(pipeline, trigger)),
    };
    for (const place of entry.places) place.table.add(place, entry);
    this.entries.set(pipeline, entry);
  }

  delete(pipeline: string): void {
    const entry = this.entries.get(pipeline);
    if (!entry) return;
    for (const place of entry.places) place.table.remove(place, entry);
    this.entries.delete(pipeline);
  }

  /** The pipelines that have to be tested. */
  candidates(subject: Subject): Set<string> {
    return new Set([...this.entriesFor(subject)].map(({ pipeline }) => pipeline));
  }

  /** In order of name. */
  match(subject: Subject): Match[] {
    const matches: Match[] = [];
    for (const { pipeline, triggers } of this.entriesFor(subject)) {
      const { matched, reason } = explainMatch(pipeline, triggers, subject);
      if (matched) matches.push({ pipeline, reason });
    }
    return matches.sort((one, other) => (one.pipeline < other.pipeline ? -1 : 1));
  }

  private entriesFor(subject: Subject): Set<Entry> {
    const only = addresseeOf(subject);
    const addressed = only === undefined ? undefined : this.entries.get(only);
    const found = new Set(addressed && [addressed]);
    if (only !== undefined) return found;
    const buckets = new Set<Set<Entry> | undefined>();
    for (const type of bypassesPaths(subject) ? [subject.type, withoutPaths(subject.type)] : [subject.type]) {
      for (const table of this.tablesByType.get(type)?.values() ?? []) table.gather(subject, buckets);
    }
    for (const bucket of buckets) if (bucket) for (const entry of bucket) found.add(entry);
    return found;
  }

  /** One that is kept by its paths is kept by its other clauses too, for the tags and other events that bypass those. */
  private placesOf(pipeline: string, { hears, clauses }: Trigger): Place[] {
    const { places, clause } = this.leastCrowded(hears, pipeline, clauses);
    if (clause?.kind !== "paths") return places;
    const others = clauses.filter(({ kind }) => kind !== "paths");
    return [...places, ...this.leastCrowded(withoutPaths(hears), pipeline, others).places];
  }

  // Any one clause would do. Taking the emptiest keeps thousands of `branches: main` out of one bucket.
  private leastCrowded(type: string, pipeline: string, clauses: Clause[]): { places: Place[]; clause?: Clause } {
    const tables = entryOf(this.tablesByType, type, () => new Map<string, Table<Entry>>());
    const placeOf = ({ dimension, text, part }: IndexKey): Place => {
      const table = entryOf(tables, dimension.name, () => new Table<Entry>(dimension));
      return { table, dimension: table.dimension, text, part };
    };
    const crowdAt = (place: Place): number => place.table.crowdAt(place);
    const emptiest = (keys: IndexKey[]): Place =>
      keys.map(placeOf).reduce((best, each) => (crowdAt(each) < crowdAt(best) ? each : best));
    let best: { places: Place[]; clause: Clause } | undefined;
    let leastCrowd = Number.POSITIVE_INFINITY;
    for (const clause of clauses) {
      const places = keysOf(clause, pipeline)?.map(emptiest);
      const crowd = places?.reduce((sum, place) => sum + crowdAt(place), 0) ?? leastCrowd;
      if (places && crowd < leastCrowd) [best, leastCrowd] = [{ places, clause }, crowd];
    }
    return best ?? { places: [placeOf(ANY_EVENT)] };
  }
}

const withoutPaths = (type: string): string => `${type} without paths`;
