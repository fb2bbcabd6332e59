import { type Envelope, loopIn } from "@switchyard/events";
import { EvaluationError } from "@switchyard/expression";
import { conditionVerdict, type Plan, type Resolved, rendererBeforeRun, type StormControl } from "@switchyard/pipeline";
import { explainMatch, type Trigger } from "@switchyard/triggers";
import { formatDuration } from "@switchyard/values";
import TinyQueue from "tinyqueue";

export const OUTCOMES = ["started", "skipped", "debounced", "limited", "error"] as const;

export interface Verdict {
  outcome: (typeof OUTCOMES)[number];
  reason: string;
}

export interface Candidate {
  name: string;
  triggers: Trigger[];
  plan: Plan;
}

type Rules = Resolved<StormControl>;
type Settle = (verdict: Verdict) => void;

interface Entrant {
  reason: string;
  trust: string;
  limit: Rules["limit"];
  settle: Settle;
}

interface Burst {
  last: Entrant;
  since: number;
  dueAt: number;
}

/** What a pipeline's `on`, `if`, `debounce` and `limit` make of events that come in order. It keeps only open windows. */
export class Simulation {
  /** How many events its `on` matched. */
  matched = 0;
  private readonly bursts = new Map<string, Burst>();
  private readonly tallies = new Map<string, number[]>();
  private readonly timers = new TinyQueue<{ at: number; ring(): void }>([], (one, other) => one.at - other.at);

  constructor(private readonly candidate: Candidate) {}

  /** `settle` is called once: now, or when the event's burst ends. */
  meet(event: Envelope, settle: Settle): void {
    const now = Date.parse(event.receivedAt);
    this.passTime(now);
    const { name, triggers, plan } = this.candidate;
    const { matched, reason } = explainMatch(name, triggers, event);
    if (matched) this.matched += 1;
    const refusal = matched ? refusalBeforeStorm(this.candidate, event) : { outcome: "skipped" as const, reason };
    if (refusal) {
      settle(refusal);
      return;
    }
    try {
      const { debounce, limit } = rendererBeforeRun(plan, event, name).resolve(plan.storm);
      const entrant = { reason, trust: String(event.trigger.trusted !== false), limit, settle };
      if (debounce) this.joinBurst(entrant, debounce, now);
      else this.count(entrant, now);
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      settle({ outcome: "error", reason: error.message });
    }
  }

  /** Ends the bursts that are still open, as if no more events came. */
  finish(): void {
    this.passTime(Number.POSITIVE_INFINITY);
  }

  private passTime(until: number): void {
    for (let next = this.timers.peek(); next && next.at <= until; next = this.timers.peek()) this.timers.pop()?.ring();
  }

  private joinBurst(
    entrant: Entrant,
    { key = "", window, maxWait }: NonNullable<Rules["debounce"]>,
    now: number,
  ): void {
    const id = `${entrant.trust} ${key}`;
    const open = this.bursts.get(id);
    open?.last.settle({
      outcome: "debounced",
      reason: `debounce: a later event took its place (window ${formatDuration(window)})`,
    });
    const since = open?.since ?? now;
    const dueAt = Math.min(now + window, since + (maxWait ?? Number.POSITIVE_INFINITY));
    this.bursts.set(id, { last: entrant, since, dueAt });
    if (!open || dueAt < open.dueAt) this.checkBurstAt(id, dueAt);
  }

  private checkBurstAt(id: string, at: number): void {
    const ring = (): void => {
      const burst = this.bursts.get(id);
      if (burst && burst.dueAt > at) this.checkBurstAt(id, burst.dueAt);
      else if (burst) {
        this.bursts.delete(id);
        this.count(burst.last, at);
      }
    };
    this.timers.push({ at, ring });
  }

  private count({ reason, trust, limit, settle }: Entrant, now: number): void {
    if (limit) {
      const id = `${trust} ${limit.key ?? ""}`;
      const starts = this.tallies.get(id) ?? [];
      if ((starts.at(-limit.runs) ?? Number.NEGATIVE_INFINITY) > now - limit.per) {
        settle({ outcome: "limited", reason: `limit: ${limit.runs} in ${formatDuration(limit.per)} is reached` });
        return;
      }
      starts.push(now);
      this.tallies.set(id, starts);
      this.timers.push({ at: now + limit.per, ring: () => this.forgetOldest(id) });
    }
    settle({ outcome: "started", reason });
  }

  private forgetOldest(id: string): void {
    const starts = this.tallies.get(id);
    starts?.shift();
    if (starts?.length === 0) this.tallies.delete(id);
  }
}

/** Why an event that matched gets no run, whatever other events came. */
export function refusalBeforeStorm({ name, plan }: Omit<Candidate, "triggers">, event: Envelope): Verdict | undefined {
  const loop = event.causes && loopIn(event.causes, name);
  if (loop) return { outcome: "skipped", reason: loop };
  const { holds, isError, reason } = conditionVerdict(plan, event, name);
  return holds ? undefined : { outcome: isError ? "error" : "skipped", reason };
}
