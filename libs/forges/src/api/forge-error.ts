/** A call to a forge failed. The message never holds a credential. */
export class ForgeError extends Error {
  constructor(
    message: string,
    /** `retryAt` is present when a later try may work: the earliest time for it, in epoch milliseconds. */
    readonly details: { status?: number; retryAt?: number } = {},
  ) {
    super(message);
  }
}

/** `fallback` when the forge answers with this status. */
export async function unlessStatus<T>(status: number, fallback: T, call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof ForgeError && error.details.status === status) return fallback;
    throw error;
  }
}
