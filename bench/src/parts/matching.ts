import { explainMatch, MatchIndex, parseOn, type Subject, type Trigger } from "@switchyard/triggers";
import { compare, insist, type Part, scaled } from "../figures.ts";
import { pushAt, triggersOf } from "../workload.ts";

const ROUND_MS = 500;
/** Enough that at 100,000 pipelines a round does not keep to what the processor has cached. */
const EVENTS = 50_000;
const EVENTS_COMPARED = 10;

interface Store {
  events: Subject[];
  indexed(event: Subject): number;
  scanned(event: Subject): number;
}

function storeOf(size: number): Store {
  const index = new MatchIndex();
  const all = Array.from({ length: size }, (_, at): [string, Trigger[]] => [
    `pipeline-${at}`,
    parseOn(triggersOf(at)).triggers,
  ]);
  for (const [name, triggers] of all) index.set(name, triggers);
  return {
    events: Array.from({ length: EVENTS }, (_, at) => ({ type: "push", trigger: { ...pushAt(at, size) } })),
    indexed: (event) => index.match(event).length,
    scanned: (event) => all.filter(([name, triggers]) => explainMatch(name, triggers, event).matched).length,
  };
}

function rateOf({ events }: Store, match: (event: Subject) => number): () => number {
  let next = 0;
  return () => {
    const [start, first] = [performance.now(), next];
    while (performance.now() - start < ROUND_MS) match(events[next++ % EVENTS] as Subject);
    return (1000 * (next - first)) / (performance.now() - start);
  };
}

export const matching: Part = async (options) => {
  const [small, middle, large] = [storeOf(100), storeOf(scaled(options, 10_000)), storeOf(scaled(options, 100_000))];
  const sample = middle.events.slice(0, EVENTS_COMPARED);
  insist(
    sample.every((event) => middle.indexed(event) === middle.scanned(event)),
    "the index to find what the scan finds",
  );
  const hits = large.events.reduce((sum, event) => sum + large.indexed(event), 0) / EVENTS;
  const unit = "events/s";
  return [
    { name: "Pipelines that an event matches, on average", unit: "hits", value: hits },
    await compare(options, {
      name: "Matching at 100,000 pipelines",
      unit,
      target: { atLeast: 0.5 },
      baselineName: "the same at 100",
      baseline: rateOf(small, small.indexed),
      measure: rateOf(large, large.indexed),
    }),
    await compare(options, {
      name: "Matching at 10,000 pipelines",
      unit,
      target: { atLeast: 50 },
      baselineName: "testing every pipeline",
      baseline: rateOf(middle, middle.scanned),
      measure: rateOf(middle, middle.indexed),
    }),
  ];
};
