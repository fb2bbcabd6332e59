let next: Promise<void> | undefined;

/**
 * Resolves at the end of this turn of the event loop. The client writes to its socket once for each run of
 * microtasks, so all that is sent straight after this shares one system call, here and in the server.
 */
export function endOfTurn(): Promise<void> {
  next ??= new Promise((resolve) =>
    setImmediate(() => {
      next = undefined;
      resolve();
    }),
  );
  return next;
}
