import type { Envelope } from "@switchyard/events";
import { iso } from "../run-view.ts";
import { TimeBuckets } from "../time-buckets.ts";
import type { Backtest, Counts } from "./report.ts";
import { type Candidate, Simulation, type Verdict } from "./simulation.ts";

const MOST_DIFFERENCES = 100;
const NOT_STORED: Verdict = { outcome: "skipped", reason: "no such pipeline is stored" };
const NOT_SCHEDULED: Verdict = { outcome: "skipped", reason: "its schedule has no tick then" };

export type Side = "draft" | "stored";
type Difference = Backtest["differences"][number];
type Figures = Counts & Pick<Backtest, "added" | "removed" | "differences" | "buckets"> & { stored: Counts };

/** Takes the same events through a draft and the stored revision, and keeps the sums. */
export class Comparison {
  private readonly simulations: Partial<Record<Side, Simulation>>;
  private readonly outcomes = { draft: new Map<string, number>(), stored: new Map<string, number>() };
  private readonly times: TimeBuckets;
  private readonly buckets: Backtest["buckets"];
  private readonly only = { draft: 0, stored: 0 };
  private differences: Difference[] = [];

  constructor(draft: Candidate, stored: Candidate | undefined, since: number, until: number) {
    this.simulations = { draft: new Simulation(draft), stored: stored && new Simulation(stored) };
    this.times = new TimeBuckets(since, until);
    this.buckets = this.times.starts.map((start) => ({ at: iso(start), draft: 0, stored: 0 }));
  }

  /** A tick can be another event for each side, or none. */
  meet(events: Partial<Record<Side, Envelope>>): void {
    const event = events.draft ?? events.stored;
    if (!event) return;
    // Only these outlive the call, so that an open burst does not hold a payload.
    const about = {
      eventId: event.tickOf === undefined ? event.id : undefined,
      type: event.type,
      receivedAt: event.receivedAt,
    };
    const settlerOf = this.settlers(about);
    for (const side of ["draft", "stored"] as const) {
      const [simulation, own] = [this.simulations[side], events[side]];
      if (simulation && own) simulation.meet(own, settlerOf(side));
      else settlerOf(side)(simulation ? NOT_SCHEDULED : NOT_STORED);
    }
  }

  finish(): Figures {
    for (const simulation of Object.values(this.simulations)) simulation?.finish();
    const { buckets, only } = this;
    const differences = newestOf(this.differences);
    return {
      ...this.countsOf("draft"),
      stored: this.countsOf("stored"),
      added: only.draft,
      removed: only.stored,
      differences,
      buckets,
    };
  }

  private settlers(about: Omit<Difference, Side>): (side: Side) => (verdict: Verdict) => void {
    const verdicts: Partial<Record<Side, Verdict>> = {};
    return (side) => (verdict) => {
      verdicts[side] = verdict;
      this.outcomes[side].set(verdict.outcome, (this.outcomes[side].get(verdict.outcome) ?? 0) + 1);
      const bucket = verdict.outcome === "started" && this.buckets[this.times.indexOf(Date.parse(about.receivedAt))];
      if (bucket) bucket[side] += 1;
      const { draft, stored } = verdicts;
      if (!draft || !stored || (draft.outcome === "started") === (stored.outcome === "started")) return;
      this.only[draft.outcome === "started" ? "draft" : "stored"] += 1;
      this.differences.push({ ...about, draft, stored });
      if (this.differences.length >= 10 * MOST_DIFFERENCES) this.differences = newestOf(this.differences);
    };
  }

  private countsOf(side: Side): Counts {
    const count = (outcome: Verdict["outcome"]): number => this.outcomes[side].get(outcome) ?? 0;
    const matched = this.simulations[side]?.matched ?? 0;
    const [wouldStart, debounced, limited, errors] = [
      count("started"),
      count("debounced"),
      count("limited"),
      count("error"),
    ];
    return {
      matched,
      wouldStart,
      skipped: matched - wouldStart - debounced - limited - errors,
      debounced,
      limited,
      errors,
    };
  }
}

const newestOf = (differences: Difference[]): Difference[] =>
  differences
    .sort((one, other) => one.receivedAt.localeCompare(other.receivedAt))
    .slice(-MOST_DIFFERENCES)
    .reverse();
