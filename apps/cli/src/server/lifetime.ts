import { remark } from "../output/print.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const SHUTDOWN_MS = 25_000;
// npm passes on the Ctrl-C that the terminal has already sent to the whole group.
const ECHO_MS = 1000;

/** What a server has started, to be undone in reverse when a signal comes or something fails. */
export class Lifetime {
  private readonly undoers: (() => unknown)[] = [];
  private readonly ending = new AbortController();
  private failure: Error | undefined;
  /** Resolves when the server should stop. */
  readonly over = new Promise<undefined>((resolve) =>
    this.ending.signal.addEventListener("abort", () => resolve(undefined)),
  );

  /** Runs `main`, then undoes what it started. */
  static async of(main: (lifetime: Lifetime) => Promise<unknown>): Promise<void> {
    const lifetime = new Lifetime();
    let firstSignalAt: number | undefined;
    for (const signal of SIGNALS) {
      process.on(signal, () => {
        firstSignalAt ??= Date.now();
        if (Date.now() - firstSignalAt > ECHO_MS) process.exit(1);
        lifetime.end();
      });
    }
    await main(lifetime).catch((error) => lifetime.end(error));
    lifetime.end();
    for (const undo of lifetime.undoers.reverse()) await undo();
    if (lifetime.failure) throw lifetime.failure;
  }

  defer(undo: () => unknown): void {
    this.undoers.push(undo);
  }

  end(failure?: Error): void {
    if (this.ending.signal.aborted) return;
    this.failure = failure;
    this.ending.abort();
    setTimeout(() => {
      remark(`Gave up waiting for a clean stop after ${SHUTDOWN_MS / 1000} s.`);
      process.exit(1);
    }, SHUTDOWN_MS).unref();
  }
}
