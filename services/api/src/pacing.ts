import { setImmediate as nextTurn } from "node:timers/promises";

const SLICE_MS = 15;

/** Lets a long computation give way to other requests. Await what it returns after each piece of work. */
export function pacer(): () => Promise<void> | undefined {
  let sliceEnd = performance.now() + SLICE_MS;
  return () => {
    if (performance.now() < sliceEnd) return undefined;
    return nextTurn().then(() => {
      sliceEnd = performance.now() + SLICE_MS;
    });
  };
}
