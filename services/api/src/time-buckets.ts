const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const WIDTHS = [MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY];
const MOST_BUCKETS = 60;

/** A period cut at round times, for a chart. */
export class TimeBuckets {
  readonly starts: number[];
  private readonly first: number;
  private readonly width: number;

  constructor(since: number, until: number) {
    const least = (until - since) / MOST_BUCKETS;
    this.width = WIDTHS.find((width) => width >= least) ?? Math.ceil(least / DAY) * DAY;
    this.first = since - (since % this.width);
    const length = Math.max(1, Math.floor((until - this.first) / this.width) + 1);
    this.starts = Array.from({ length }, (_, index) => this.first + index * this.width);
  }

  /** Clocks differ a little, so a time just outside counts for the nearest bucket. */
  indexOf(time: number): number {
    return Math.max(0, Math.min(this.starts.length - 1, Math.floor((time - this.first) / this.width)));
  }
}
