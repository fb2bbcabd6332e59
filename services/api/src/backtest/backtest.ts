import type { Bus } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { formatDuration } from "@switchyard/values";
import { pacer } from "../pacing.ts";
import { iso } from "../run-view.ts";
import { Comparison } from "./comparison.ts";
import type { BacktestLine } from "./report.ts";
import type { Candidate } from "./simulation.ts";
import { Ticks } from "./ticks.ts";

const MOST_TICKS = 100_000;
const PROGRESS_MS = 100;
const SLOW_EVENT_MS = 50;
/** A period as long as the retention was worked out a moment ago. */
const LEEWAY_MS = 60_000;

export interface Trial {
  draft: Candidate;
  stored: (Candidate & { revision: number }) | undefined;
  since: number;
  until: number | undefined;
  whyDeaf(event: Envelope): string | undefined;
  /** Waits after one event has held up the process for this long. */
  makeUpFor(ms: number): Promise<void>;
  /** What the caller has found to say. */
  notes: string[];
}

/** Reads the period's events once, in order, and writes nothing. Gives progress, then the result. */
export async function* backtest(bus: Bus, trial: Trial): AsyncGenerator<BacktestLine> {
  const { draft, stored, since } = trial;
  const { retentionMs } = bus.events;
  const isPastRetention = since < Date.now() - retentionMs - LEEWAY_MS;
  const range = await bus.events.rangeOf(trial);
  const until = Math.min(trial.until ?? Number.POSITIVE_INFINITY, Date.now());
  const total = range.last - range.first + 1;
  const heard = new Set([...draft.triggers, ...(stored?.triggers ?? [])].map(({ hears }) => hears));
  const [comparison, ticks, pace] = [new Comparison(draft, stored, since, until), new Ticks(trial, since), pacer()];
  let [tickCount, unasked, nextProgress] = [0, 0, 0];

  function meet(events: Parameters<Comparison["meet"]>[0]): Promise<void> | undefined {
    const start = performance.now();
    comparison.meet(events);
    const spentMs = performance.now() - start;
    return spentMs > SLOW_EVENT_MS ? trial.makeUpFor(spentMs) : pace();
  }

  async function tickUntil(time: number): Promise<void> {
    for (let tick = ticks.takeBefore(time); tick && tickCount < MOST_TICKS; tick = ticks.takeBefore(time)) {
      tickCount += 1;
      await meet(tick);
    }
  }

  yield { progress: { done: 0, total } };
  for await (const { events, reached } of bus.events.read(range, (type) => heard.has(type))) {
    for (const { envelope, isIncomplete } of events) {
      // What people started by hand says nothing about a trigger.
      if (envelope.manual || envelope.replay || envelope.tickOf !== undefined || trial.whyDeaf(envelope)) continue;
      if (heard.has("schedule")) await tickUntil(Date.parse(envelope.receivedAt));
      if (isIncomplete) unasked += 1;
      const pause = meet({ draft: envelope, stored: envelope });
      if (pause) await pause;
    }
    if (Date.now() < nextProgress) continue;
    nextProgress = Date.now() + PROGRESS_MS;
    yield { progress: { done: reached - range.first + 1, total } };
  }
  await tickUntil(until);

  const figures = comparison.finish();
  const notes = [
    ...trial.notes,
    isPastRetention &&
      `events are kept for ${formatDuration(retentionMs)}, so the period's earlier ones are not counted`,
    draft.plan.storm.concurrency && "concurrency is not applied, as it depends on how long runs take",
    tickCount >= MOST_TICKS && `only the first ${MOST_TICKS} ticks are counted`,
    unasked > 0 && `${unasked} events lack what the forge was never asked, such as changed files, so fewer may match`,
  ].filter((note) => typeof note === "string");
  const period = { pipeline: draft.name, since: iso(since), until: iso(until), events: total, ticks: tickCount };
  yield { progress: { done: total, total } };
  yield {
    result: { ...period, ...figures, stored: stored && { revision: stored.revision, ...figures.stored }, notes },
  };
}
