import { messageOf } from "@switchyard/values";

/** A fault outside the message in hand. Work that fails with it is tried again for as long as it takes. */
export class TransientError extends Error {}

/** NATS did not answer, or refused a write for lack of room. */
export class BusUnavailableError extends TransientError {}

/** Runs a call to NATS, giving every failure one class that callers can branch on. */
export async function onBus<T>(call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    if (error instanceof BusUnavailableError) throw error;
    throw new BusUnavailableError(`the bus is unavailable: ${messageOf(error)}`, { cause: error });
  }
}
