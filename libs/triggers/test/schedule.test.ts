import fc from "fast-check";
import { expect, test } from "vitest";
import { Schedule } from "../src/schedule.ts";

function ticks(cron: string, zone: string, from: string, count: number) {
  const schedule = new Schedule(cron, zone);
  let time = Date.parse(from);
  return Array.from({ length: count }, () => {
    time = schedule.nextAfter(time);
    return new Date(time).toISOString().slice(5, 16);
  });
}

const NEW_YORK = "America/New_York";

test.each([
  ["is UTC by default", "0 9 * * MON", undefined, "2026-01-01", ["01-05T09:00", "01-12T09:00"]],
  ["steps from a start", "20/15 0 * * *", "UTC", "2026-01-01", ["01-01T00:20", "01-01T00:35", "01-01T00:50"]],
  ["takes either day field", "0 0 2 * MON", "UTC", "2026-01-01", ["01-02T00:00", "01-05T00:00"]],
  [
    "moves a lost time to the change",
    "30 2 * * *",
    NEW_YORK,
    "2026-03-07",
    ["03-07T07:30", "03-08T07:00", "03-09T06:30"],
  ],
  [
    "joins lost times into one",
    "0,30 2,3 * * *",
    NEW_YORK,
    "2026-03-08",
    ["03-08T07:00", "03-08T07:30", "03-09T06:00"],
  ],
  ["fires a repeated time once", "30 1 * * *", NEW_YORK, "2026-10-31", ["10-31T05:30", "11-01T05:30", "11-02T06:30"]],
  ["does so when asked inside the repeat", "30 1 * * *", NEW_YORK, "2026-11-01T06:10Z", ["11-02T06:30"]],
  ["keeps an hourly beat", "30 * * * *", NEW_YORK, "2026-11-01T05:00Z", ["11-01T05:30", "11-01T06:30", "11-01T07:30"]],
  ["knows half-hour changes", "15 2 * * *", "Australia/Lord_Howe", "2026-10-03", ["10-03T15:30", "10-04T15:15"]],
  ["looks across several changes", "0 12 29 2 *", "Europe/Paris", "2026-01-01", ["02-29T11:00"]],
])("a schedule %s", (_name, cron, zone, from, expected) => {
  expect(ticks(cron, zone, from, expected.length)).toEqual(expected);
});

test("the ticks are the same whenever one asks", () => {
  const cron = fc.constantFrom("30 1 * * *", "30 2 * * *", "*/20 * * * *", "0,45 0-3 * * *", "0 0 * * SUN");
  const change = fc.constantFrom(
    [NEW_YORK, "2026-03-08T07:00Z"],
    [NEW_YORK, "2026-11-01T06:00Z"],
    ["Europe/Berlin", "2026-10-25T01:00Z"],
    ["America/Santiago", "2026-09-06T04:00Z"],
  );
  const shift = fc.integer({ min: -9_000_000, max: 9_000_000 });
  fc.assert(
    fc.property(cron, change, shift, fc.double({ min: 0, max: 0.999, noNaN: true }), (text, [zone, at], by, part) => {
      const schedule = new Schedule(text, zone);
      const from = Date.parse(at) + by;
      const next = schedule.nextAfter(from);
      expect(next).toBeGreaterThan(from);
      expect(schedule.nextAfter(from + Math.floor((next - from) * part))).toBe(next);
      expect(schedule.lastBetween(from - 86_400_000, next + 59_000)).toBe(next);
      expect(schedule.lastBetween(from, next - 1)).toBeUndefined();
    }),
    { numRuns: 200 },
  );
});
