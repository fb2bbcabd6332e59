const WIDTH = 30;
const USUAL_COLUMNS = 80;

/** A progress bar on standard error, drawn only for a terminal. */
export function progressBar(noun: string): { show(done: number, total: number): void; clear(): void } {
  const draw = (text: string): void => void (process.stderr.isTTY && process.stderr.write(`\r${text}\u001b[K`));
  return {
    show(done, total) {
      const all = total.toLocaleString("en");
      const label = ` ${done.toLocaleString("en").padStart(all.length)} of ${all} ${noun}`;
      // A line that wraps cannot be drawn over.
      const width = Math.max(0, Math.min(WIDTH, (process.stderr.columns || USUAL_COLUMNS) - label.length - 1));
      draw("█".repeat(Math.round((width * done) / Math.max(1, total))).padEnd(width, "░") + label);
    },
    clear: () => draw(""),
  };
}
