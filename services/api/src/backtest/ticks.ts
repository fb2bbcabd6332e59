import { type Envelope, tickEvent } from "@switchyard/events";
import type { Schedule } from "@switchyard/triggers";
import { iso } from "../run-view.ts";
import type { Side } from "./comparison.ts";
import type { Candidate } from "./simulation.ts";

/** The ticks that each side's schedules would have had. A draft's schedule has left no events to read. */
export class Ticks {
  private readonly clocks: { side: Side; pipeline: string; schedule: Schedule; at: number }[];

  constructor(candidates: Partial<Record<Side, Candidate>>, since: number) {
    this.clocks = (["draft", "stored"] as const).flatMap((side) => {
      const { name: pipeline = "", triggers = [] } = candidates[side] ?? {};
      return triggers.flatMap(({ schedule }) =>
        schedule ? { side, pipeline, schedule, at: schedule.nextAfter(since - 1) } : [],
      );
    });
  }

  /** The next tick, if it comes before `time`. */
  takeBefore(time: number): Partial<Record<Side, Envelope>> | undefined {
    const soonest = this.clocks.reduce((earliest, { at }) => Math.min(earliest, at), time);
    if (soonest >= time) return undefined;
    const events: Partial<Record<Side, Envelope>> = {};
    for (const clock of this.clocks.filter(({ at }) => at === soonest)) {
      const { side, pipeline, schedule } = clock;
      const times = { scheduledAt: iso(soonest), receivedAt: iso(soonest) };
      events[side] ??= tickEvent({ pipeline, name: schedule.name, cron: schedule.cron, missed: false, ...times });
      clock.at = schedule.nextAfter(soonest);
    }
    return events;
  }
}
