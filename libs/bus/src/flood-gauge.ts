const WINDOW_MS = 5000;
/** In one window, on one replica. */
const USUAL_MOST = 200;

/** Tells which pipelines get events far faster than usual. It remembers two windows, and only who had events in them. */
export class FloodGauge {
  private window = 0;
  private counts = new Map<string, number>();
  private earlier = new Map<string, number>();

  /** Counts one event, and says whether it is part of a flood. */
  count(pipeline: string, now: number): boolean {
    const window = Math.floor(now / WINDOW_MS);
    if (window !== this.window) {
      this.earlier = window === this.window + 1 ? this.counts : new Map();
      [this.window, this.counts] = [window, new Map()];
    }
    const count = (this.counts.get(pipeline) ?? 0) + 1;
    this.counts.set(pipeline, count);
    return Math.max(count, this.earlier.get(pipeline) ?? 0) > USUAL_MOST;
  }
}
