import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";

const READY_TIMEOUT_MS = 120_000;
const STOP_TIMEOUT_MS = 10_000;
const LINES_KEPT = 8;

// The shell becomes the server, and leaves a watcher on a pipe from this process. The pipe closes without a line only
// when this process dies, by any signal.
const WATCHED = '(read -r _ <&3 || kill $$) >/dev/null 2>&1 & exec "$@" 3<&-';

export interface ServerProcess {
  pid: number;
  port: number;
  /** Resolves when the server has ended, with the last lines of its log. */
  ended: Promise<string>;
  stop(signal: NodeJS.Signals): Promise<void>;
}

/** Resolves once the server takes clients. */
export function spawnServer(command: string, configFile: string, env: NodeJS.ProcessEnv): Promise<ServerProcess> {
  // Detached, so that Ctrl-C reaches the services first and they can finish their writes.
  const child = spawn("/bin/sh", ["-c", WATCHED, "sh", command, "--config", configFile], {
    env: { PATH: env.PATH },
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    detached: true,
  });
  const lifeline = (child.stdio[3] as Writable).on("error", () => {});
  child.once("exit", () => lifeline.end("\n"));
  const lastLines: string[] = [];
  const ended = new Promise<string>((resolve) => {
    child.once("error", (error) => resolve(error.message));
    child.once("close", () => resolve(lastLines.join("\n")));
  });

  async function stop(signal: NodeJS.Signals): Promise<void> {
    child.kill(signal);
    const impatience = setTimeout(() => child.kill("SIGKILL"), STOP_TIMEOUT_MS);
    await ended;
    clearTimeout(impatience);
  }

  const tooSlow = setTimeout(() => child.kill("SIGKILL"), READY_TIMEOUT_MS);
  return new Promise<ServerProcess>((resolve, reject) => {
    let port = 0;
    createInterface(child.stderr as Readable).on("line", (line) => {
      if (lastLines.push(line) > LINES_KEPT) lastLines.shift();
      port = Number(/Listening for client connections on .*:(\d+)/.exec(line)?.[1] ?? port);
      if (line.endsWith("Server is ready")) resolve({ pid: child.pid ?? 0, port, ended, stop });
    });
    void ended.then((log) => reject(new Error(`nats-server did not start:\n${log}`)));
  }).finally(() => clearTimeout(tooSlow));
}
