import { setTimeout as sleep } from "node:timers/promises";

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
