import { spawn } from "node:child_process";
import type { StepControl } from "../backend.ts";

const KEPT_ERROR_CHARACTERS = 500;

/** `StageShell.run` on this machine. */
export async function* runLocally(
  script: string,
  args: string[],
  input: AsyncIterable<Uint8Array> | undefined,
  { env, control }: { env: Record<string, string>; control: StepControl },
): AsyncGenerator<Buffer> {
  const child = spawn("/bin/sh", ["-ec", script, "sh", ...args], { cwd: "/", env, detached: true });
  const closed = new Promise((resolve) => child.on("close", resolve).on("error", resolve));
  const kill = (): void => {
    const isRunning = child.exitCode === null && child.signalCode === null;
    if (child.pid && isRunning) process.kill(-child.pid, "SIGKILL");
  };
  let complaint = "";
  let inputError: unknown;
  child.stderr.on("data", (bytes) => {
    complaint = (complaint + bytes).slice(0, KEPT_ERROR_CHARACTERS);
  });
  // A command that stops reading says why in its exit code.
  child.stdin.on("error", () => {});
  const feeding = (async (): Promise<void> => {
    for await (const bytes of input ?? []) {
      if (await new Promise((done) => child.stdin.write(bytes, done))) return;
    }
    child.stdin.end();
  })().catch((error) => {
    inputError = error;
    kill();
  });
  for (const signal of [control.stop, control.leave]) signal.addEventListener("abort", kill);
  try {
    if (control.stop.aborted || control.leave.aborted) kill();
    yield* child.stdout;
    const code = await closed;
    await feeding;
    if (inputError) throw inputError;
    if (code !== 0) throw new Error(complaint.trim() || `a command ended with ${code}`);
  } finally {
    for (const signal of [control.stop, control.leave]) signal.removeEventListener("abort", kill);
    kill();
  }
}
