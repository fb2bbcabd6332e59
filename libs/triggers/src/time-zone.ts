const WEEK_MS = 7 * 86_400_000;
const OFFSET = /GMT(?:([+-])(\d+):(\d+))?/;
const formats = new Map<string, Intl.DateTimeFormat>();

/** An IANA zone's distance from UTC over time. All times are epoch milliseconds. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat;

  /** Throws `RangeError` for an unknown name. */
  constructor(name: string) {
    const key = name.toLowerCase();
    this.format = formats.get(key) ?? new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
    formats.set(key, this.format);
  }

  offsetAt(time: number): number {
    const [, sign, hours = 0, minutes = 0] = OFFSET.exec(this.format.format(time)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  }

  /** The first moment after `from`, up to `to`, at which the clocks change. */
  changeBetween(from: number, to: number): number | undefined {
    const offset = this.offsetAt(from);
    for (let low = from; low < to; low += WEEK_MS) {
      const high = Math.min(low + WEEK_MS, to);
      if (this.offsetAt(high) !== offset) return firstWhere(low, high, (time) => this.offsetAt(time) !== offset);
    }
    return undefined;
  }
}

/** The first whole number after `low` for which `holds`, given that it holds for `high` and for all between them. */
export function firstWhere(low: number, high: number, holds: (value: number) => boolean): number {
  let [before, found] = [low, high];
  while (found - before > 1) {
    const middle = Math.floor((before + found) / 2);
    if (holds(middle)) found = middle;
    else before = middle;
  }
  return found;
}
