import type { Bus, StormCheck, Worker } from "@switchyard/bus";

const CHECKS_AT_ONCE = 64;
/** Past this, a stalled matcher is no reason to hold runs back. */
const LONGEST_CATCH_UP_MS = 60_000;

/** Of the pipelines that are flooded, it waits only for the one that it is given. */
export type CatchUp = (pipeline: string | undefined) => Promise<void>;

interface Checker {
  check(check: StormCheck, catchUp: CatchUp): Promise<void>;
}

/**
 * Replicas handle events in no fixed order, and a crash delays some by seconds. So before a check picks the last event
 * of a burst or the first run of a queue, it can wait until every event that is stored by now has been admitted.
 */
export function workOnChecks(bus: Bus, checkers: Record<StormCheck["kind"], Checker>): Promise<Worker> {
  return bus.storms.checks.due.work({
    concurrency: CHECKS_AT_ONCE,
    handle: (check, { stopping }) =>
      checkers[check.kind].check(check, async (pipeline) => {
        const patience = new AbortController();
        const giveUp = (): void => patience.abort();
        const timer = setTimeout(giveUp, LONGEST_CATCH_UP_MS);
        stopping.addEventListener("abort", giveUp);
        try {
          stopping.throwIfAborted();
          await bus.events.toMatch.catchUp(patience.signal);
          await bus.runInputs.catchUp(pipeline, patience.signal);
          stopping.throwIfAborted();
        } finally {
          clearTimeout(timer);
          stopping.removeEventListener("abort", giveUp);
        }
      }),
  });
}
