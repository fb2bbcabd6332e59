import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 180_000;
const PAUSE_MS = 250;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Tries until the attempt neither throws nor gives `undefined`. */
export async function persist<T>(what: string, attempt: () => Promise<T | undefined>): Promise<T> {
  let cause = "";
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(PAUSE_MS)) {
    try {
      const result = await attempt();
      if (result !== undefined) return result;
    } catch (error) {
      cause = `: ${messageOf(error)}`;
    }
  }
  throw new Error(`could not ${what} in ${PATIENCE_MS / 1000} s${cause}`);
}
