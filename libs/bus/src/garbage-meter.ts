import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const BYTES_BETWEEN_COLLECTIONS = 1024 * 1024;

let collect: ((options: { type: "minor" }) => void) | undefined;
let bytesSince = 0;

/**
 * Counts bulk data that has passed through. V8 lets some 32 MB of dead buffers pile up before it looks for them, and
 * the process then keeps that memory. A young-generation collection now and then takes about a millisecond.
 */
export function countGarbage(bytes: number): void {
  bytesSince += bytes;
  if (bytesSince < BYTES_BETWEEN_COLLECTIONS) return;
  bytesSince = 0;
  if (!collect) {
    // Left alone, the young generation would itself grow by some 30 MB under this load.
    setFlagsFromString("--semi-space-growth-factor=1");
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("gc");
  }
  collect?.({ type: "minor" });
}
