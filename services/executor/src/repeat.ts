import { setTimeout as sleep } from "node:timers/promises";

/** Waits, but no longer than until `signal` aborts. */
export const pause = (milliseconds: number, signal: AbortSignal): Promise<void> =>
  sleep(milliseconds, undefined, { signal }).catch(() => {});

/** Calls `work` now, and again that long after each call has ended. `work` must not throw. */
export function repeat(intervalMs: number, work: () => Promise<void>): { stop(): Promise<void> } {
  const stopping = new AbortController();
  const finished = (async (): Promise<void> => {
    while (!stopping.signal.aborted) {
      await work();
      await pause(intervalMs, stopping.signal);
    }
  })();
  return {
    stop(): Promise<void> {
      stopping.abort();
      return finished;
    },
  };
}
