const WIDTH = 30;

/** A progress bar on standard error, drawn only for a terminal. */
export function progressBar(noun: string): { show(done: number, total: number): void; clear(): void } {
  const draw = (text: string): void => void (process.stderr.isTTY && process.stderr.write(`\r${text}\u001b[K`));
  return {
    show(done, total) {
      const filled = Math.round((WIDTH * done) / Math.max(1, total));
      draw(
        `${"█".repeat(filled).padEnd(WIDTH, "░")} ${done.toLocaleString("en")} of ${total.toLocaleString("en")} ${noun}`,
      );
    },
    clear: () => draw(""),
  };
}
