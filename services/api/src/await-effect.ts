import { setTimeout as sleep } from "node:timers/promises";

import type { Bus, Run } from "@switchyard/bus";
import { HttpProblem } from "@switchyard/service";

const PATIENCE_MS = 3000;
const LONGEST_PAUSE_MS = 100;

/** Gives the other services a moment to act, so that a read right after a write sees it. The write stands anyway. */
export async function awaitEffect<T>(probe: () => Promise<T | undefined | false>): Promise<T | undefined> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let pause = 5; Date.now() < deadline; pause = Math.min(LONGEST_PAUSE_MS, pause * 2)) {
    await sleep(pause);
    const found = await probe().catch(() => undefined);
    if (found) return found;
  }
  return undefined;
}

/** The run that was asked for, unless the services are behind. Throws a 409 if it was refused. */
export async function awaitAdmission(bus: Bus, runId: string, eventId: string): Promise<Run | undefined> {
  const found = await awaitEffect(async () => (await bus.runs.get(runId)) ?? (await bus.runs.refusal(runId)));
  if (!found || "value" in found) return found?.value;
  throw new HttpProblem(409, `no run was started: ${found.reason}`, { eventId, outcome: found.outcome });
}
