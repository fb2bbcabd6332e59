import { hintFor, messageOf } from "@switchyard/values";
import { Cron } from "croner";
import { firstWhere, TimeZone } from "./time-zone.ts";

const LONGEST_CLOCK_CHANGE_MS = 3 * 3_600_000;
const LONGEST_CRON = 500;

export class ScheduleError extends Error {
  constructor(
    readonly key: "cron" | "timezone",
    message: string,
  ) {
    super(message);
  }
}

/**
 * A cron expression in a time zone. Its ticks are a fixed set of moments, whenever one asks: a time that a clock
 * change skips fires at the change, and a time that happens twice fires once, unless the hour field is `*`.
 */
export class Schedule {
  private readonly wallClock: Cron;
  private readonly zone: TimeZone;
  private readonly runsEveryHour: boolean;

  /** Throws `ScheduleError`. */
  constructor(
    readonly cron: string,
    timezone = "UTC",
    readonly name: string = cron,
  ) {
    this.wallClock = parseCron(cron);
    this.zone = zoneNamed(timezone);
    this.runsEveryHour = cron.trim().split(/\s+/)[1] === "*";
  }

  /** The first tick after `time`, in epoch milliseconds. */
  nextAfter(time: number): number {
    let offset = this.zone.offsetAt(time);
    let [from, searched] = [time, time];
    for (;;) {
      const wall = this.wallClock.nextRun(new Date(from + offset))?.getTime();
      if (wall === undefined) return Number.POSITIVE_INFINITY;
      const tick = wall - offset;
      const change = this.zone.changeBetween(searched, tick);
      if (change === undefined) {
        if (this.runsEveryHour || !this.isRepeat(tick, offset)) return tick;
        [from, searched] = [tick, tick];
      } else {
        offset = this.zone.offsetAt(change);
        if (wall < change + offset) return change;
        [from, searched] = [change - 1, change];
      }
    }
  }

  /** The last tick after `from` and up to `to`. */
  lastBetween(from: number, to: number): number | undefined {
    const first = this.nextAfter(from);
    if (first > to) return undefined;
    return this.nextAfter(first) > to ? first : firstWhere(first, to, (time) => this.nextAfter(time) > to);
  }

  private isRepeat(tick: number, offset: number): boolean {
    const earlier = this.zone.offsetAt(tick - LONGEST_CLOCK_CHANGE_MS);
    return earlier > offset && this.zone.offsetAt(tick - (earlier - offset)) === earlier;
  }
}

function parseCron(cron: string): Cron {
  if (cron.length > LONGEST_CRON || cron.trim().split(/\s+/).length !== 5 || /[:?]/.test(cron)) {
    throw new ScheduleError("cron", 'cron takes five fields (minute, hour, day, month, weekday), as in "0 9 * * MON"');
  }
  let parsed: Cron;
  try {
    parsed = new Cron(cron.trim(), { utcOffset: 0, sloppyRanges: true });
  } catch (error) {
    throw new ScheduleError("cron", `bad cron "${cron}": ${messageOf(error).replace("CronPattern: ", "")}`);
  }
  if (!parsed.nextRun(new Date(0))) throw new ScheduleError("cron", `cron "${cron}" names a day that never comes`);
  return parsed;
}

function zoneNamed(name: string): TimeZone {
  try {
    return new TimeZone(name);
  } catch {
    const hint = hintFor(name, Intl.supportedValuesOf("timeZone")) || '; use an IANA name such as "Europe/Paris"';
    throw new ScheduleError("timezone", `unknown time zone "${name}"${hint}`);
  }
}
