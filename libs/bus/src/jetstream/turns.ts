/** Waiting for more would leave the server idle while we work, and then us while it does. */
const MOST_IN_A_WRITE = 16;

let batch: { sent: Promise<void>; send(): void; size: number } | undefined;

/**
 * Resolves at the end of this turn of the event loop, or once enough callers wait. The client writes to its socket once
 * for each run of microtasks, so all that is sent straight after this shares one system call, here and in the server.
 */
export function endOfTurn(): Promise<void> {
  batch ??= openBatch();
  const { sent, send } = batch;
  batch.size += 1;
  if (batch.size >= MOST_IN_A_WRITE) send();
  return sent;
}

function openBatch(): NonNullable<typeof batch> {
  let release: () => void;
  const sent = new Promise<void>((resolve) => {
    release = resolve;
  });
  function send(): void {
    if (batch?.sent === sent) batch = undefined;
    release();
  }
  setImmediate(send);
  return { sent, send, size: 0 };
}
