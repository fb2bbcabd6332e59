import { type AttemptId, attemptKey, type Bus } from "@switchyard/bus";

const POLL_INTERVAL_MS = 5000;

export interface StopWatch {
  signal: AbortSignal;
  /** Asks the store now. */
  check(): Promise<void>;
  end(): void;
}

/** Turns the dispatcher's stop requests into signals: at once by a hint, and by polling in case that is lost. */
export class StopRequests {
  private readonly watched = new Map<string, Set<AbortController>>();
  readonly close: () => void;

  constructor(private readonly bus: Bus) {
    this.close = bus.steps.onStopHint((key) => {
      for (const controller of this.watched.get(key) ?? []) controller.abort();
    });
  }

  watch(id: AttemptId): StopWatch {
    const key = attemptKey(id);
    const controller = new AbortController();
    const watchers = this.watched.get(key) ?? new Set();
    this.watched.set(key, watchers.add(controller));
    const check = async (): Promise<void> => {
      if (await this.bus.steps.isStopRequested(id)) controller.abort();
    };
    const timer = setInterval(() => void check().catch(() => {}), POLL_INTERVAL_MS);
    const end = (): void => {
      clearInterval(timer);
      watchers.delete(controller);
      if (watchers.size === 0) this.watched.delete(key);
    };
    return { signal: controller.signal, check, end };
  }
}
