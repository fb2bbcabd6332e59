import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import type { Writable } from "node:stream";

// The shell becomes the program, and leaves a watcher on a pipe that closes without a line only if the run itself is
// killed. SIGKILL also ends a program that is paused.
const WATCHED = '(read -r _ <&3 || kill -9 $$) >/dev/null 2>&1 & exec "$@" 3<&-';

/** A server that can be killed, paused and started again. Signals go only to the child that it spawned. */
export class Program {
  /** How it ended, each time that nobody had told it to. */
  readonly crashes: string[] = [];
  private child: ChildProcess | undefined;

  constructor(
    readonly name: string,
    readonly port: number,
    private readonly launch: { command: string[]; env: NodeJS.ProcessEnv; logFile: string },
  ) {}

  start(): void {
    const { command, env, logFile } = this.launch;
    const log = openSync(logFile, "a");
    const child = spawn("/bin/sh", ["-c", WATCHED, "sh", ...command], {
      env,
      stdio: ["ignore", log, log, "pipe"],
      detached: true,
    });
    closeSync(log);
    const lifeline = (child.stdio[3] as Writable).on("error", () => {});
    child.once("exit", (code, signal) => {
      lifeline.end("\n");
      if (this.child !== child) return;
      this.crashes.push(`${this.name} ended by itself, with ${signal ?? code}`);
      this.child = undefined;
    });
    this.child = child;
  }

  signal(signal: "SIGSTOP" | "SIGCONT"): void {
    this.child?.kill(signal);
  }

  /** The signal is sent before this returns. */
  async kill(): Promise<void> {
    const { child } = this;
    this.child = undefined;
    if (child?.kill("SIGKILL")) await once(child, "exit");
  }
}
