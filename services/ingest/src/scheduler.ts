import type { Bus, Follower, StoredDocument } from "@switchyard/bus";
import { type Envelope, tickEvent } from "@switchyard/events";
import { type Schedule, storedTriggers } from "@switchyard/triggers";
import type { Intake } from "./intake.ts";

const FIRED_AT_ONCE = 32;
/** However short the catch-up window is, a tick this late is on time. */
const GRACE_MS = 60_000;

interface Timetable {
  schedules: Schedule[];
  /** Ticks up to this time are dealt with, or are from before the pipeline was stored. */
  settledUntil: number;
  dueAt: number;
}

const timetableOf = (schedules: Schedule[], settledUntil: number): Timetable => ({
  schedules,
  settledUntil,
  dueAt: Math.min(...schedules.map((schedule) => schedule.nextAfter(settledUntil))),
});

/** Turns ticks into events. Every replica fires every tick: they derive the same id, so one is stored. */
export class Scheduler {
  private readonly timetables = new Map<string, Timetable>();
  private readonly follower: Follower;

  constructor(
    private readonly bus: Bus,
    private readonly intake: Intake,
    private readonly catchUpMs: number,
  ) {
    this.follower = bus.pipelines.follow((name, document) => this.update(name, document));
  }

  /** How many pipelines have a schedule. */
  get size(): number {
    return this.timetables.size;
  }

  /** Fires the last tick up to `now` of each pipeline that has one. What fails stays due. */
  async fireDue(now: number): Promise<void> {
    const due = [...this.timetables].filter(([, { dueAt }]) => dueAt <= now).map(([pipeline]) => pipeline);
    if (due.length > 0) await this.follower.catchUp();
    while (due.length > 0) await Promise.all(due.splice(0, FIRED_AT_ONCE).map((pipeline) => this.fire(pipeline, now)));
  }

  stop(): Promise<void> {
    return this.follower.stop();
  }

  private update(pipeline: string, document: StoredDocument | undefined): void {
    const on = document?.on?.includes("schedule") ? document.on : undefined;
    const schedules = storedTriggers(on).flatMap(({ schedule }) => schedule ?? []);
    if (!document || schedules.length === 0) {
      this.timetables.delete(pipeline);
      return;
    }
    // An edit just after a tick must not swallow it.
    const justBeforeDue = (this.timetables.get(pipeline)?.dueAt ?? Number.POSITIVE_INFINITY) - 1;
    this.timetables.set(pipeline, timetableOf(schedules, Math.min(justBeforeDue, Date.parse(document.savedAt))));
  }

  private async fire(pipeline: string, now: number): Promise<void> {
    const timetable = this.timetables.get(pipeline);
    if (!timetable) return;
    // The mark outlives the events, so a tick from before their retention is not taken for a missed one.
    const since = Math.max(timetable.settledUntil, Number((await this.bus.lastTicks.get([pipeline])) ?? 0));
    const ticks = timetable.schedules.flatMap((schedule) => {
      const at = schedule.lastBetween(since, now);
      return at === undefined ? [] : { schedule, at };
    });
    const [last] = ticks.sort((one, other) => other.at - one.at);
    if (last) {
      await this.intake.store([this.eventOf(pipeline, last.schedule, last.at, now)]);
      await this.bus.lastTicks.set([pipeline], String(last.at));
    }
    if (this.timetables.get(pipeline) === timetable)
      this.timetables.set(pipeline, timetableOf(timetable.schedules, now));
  }

  private eventOf(pipeline: string, { name, cron }: Schedule, at: number, now: number): Envelope {
    const missed = now - at > Math.max(this.catchUpMs, GRACE_MS);
    return tickEvent({
      pipeline,
      name,
      cron,
      missed,
      scheduledAt: new Date(at).toISOString(),
      receivedAt: new Date(now).toISOString(),
    });
  }
}
