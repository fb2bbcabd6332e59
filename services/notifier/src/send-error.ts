/** A receiver did not take a message. The text never holds a credential. */
export class SendError extends Error {
  constructor(
    message: string,
    /** Present when a later try may work: the earliest time for it, in epoch milliseconds. */
    readonly retryAt?: number,
  ) {
    super(message);
  }
}
