import { spawn } from "node:child_process";
import { once } from "node:events";
import { open, readFile, stat, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { deriveId, messageOf } from "@switchyard/values";
import { type OutputFiles, StepFailure } from "../backend.ts";
import { unlessMissing } from "./folders.ts";
import { MARKER_VARIABLE, OWNER_VARIABLE } from "./process-table.ts";
import { ProcessTree } from "./process-tree.ts";

/**
 * Outlives the executor, and leaves all that a successor needs in files. Only one supervisor can create `pid`, so the
 * step runs once even when two executors start it.
 */
const SUPERVISOR = `
folder=$1 workdir=$2; shift 2
set -C; echo $$ >"$folder/pid" || exit; set +C
trap : TERM
exec >>"$folder/log" 2>&1
[ ! -p "$folder/stdin" ] || exec <>"$folder/stdin" 1<>"$folder/stdout"
(cd "$workdir" && exec "$@")
echo $? >"$folder/exit"`;

/** One attempt as its folder shows it, whichever executor started it. */
export class SupervisedStep {
  constructor(private readonly folder: string) {}

  file(
    name: "script" | "log" | "pid" | "exit" | "outputs" | "secret-outputs" | "interrupted" | "stdin" | "stdout",
  ): string {
    return join(this.folder, name);
  }

  /** Resolves once the supervisor exists; `onExit` saves a wait for the next poll. */
  async start(command: string[], workdir: string, env: Record<string, string>, onExit: () => void): Promise<void> {
    try {
      const child = spawn("/bin/sh", ["-c", SUPERVISOR, "switchyard", this.folder, workdir, ...command], {
        cwd: "/",
        env: { ...env, [MARKER_VARIABLE]: basename(this.folder), [OWNER_VARIABLE]: deriveId(this.folder) },
        detached: true,
        stdio: "ignore",
      });
      child.on("exit", onExit).unref();
      await once(child, "spawn");
    } catch (error) {
      const isTooLarge = (error as NodeJS.ErrnoException).code === "E2BIG";
      throw new StepFailure(
        `the step could not start: ${isTooLarge ? "its variables are too large" : messageOf(error)}`,
      );
    }
  }

  /** `undefined` until a supervisor has taken the step. */
  async tree(): Promise<ProcessTree | undefined> {
    const pid = await this.number("pid");
    return pid && pid > 1 ? new ProcessTree(pid, basename(this.folder), deriveId(this.folder)) : undefined;
  }

  exitCode(): Promise<number | undefined> {
    return this.number("exit");
  }

  /** Ends the step because Switchyard itself is stopping, and leaves word of that. */
  async interrupt(): Promise<void> {
    if ((await this.exitCode()) === undefined) await writeFile(this.file("interrupted"), "").catch(unlessMissing);
    await (await this.tree())?.signal("SIGKILL");
  }

  async wasInterrupted(): Promise<boolean> {
    return (await stat(this.file("interrupted")).catch(unlessMissing)) !== undefined;
  }

  async outputFiles(limitBytes: number): Promise<OutputFiles> {
    const [plain, secret] = await Promise.all([
      readStart(this.file("outputs"), limitBytes + 1),
      readStart(this.file("secret-outputs"), limitBytes + 1),
    ]);
    return { plain, secret };
  }

  private async number(name: "pid" | "exit"): Promise<number | undefined> {
    const text = await readFile(this.file(name), "utf8").catch(unlessMissing);
    return text && /^\d+\n$/.test(text) ? Number(text) : undefined;
  }
}

async function readStart(path: string, length: number): Promise<Buffer> {
  const found = await stat(path).catch(unlessMissing);
  if (!found?.isFile() || found.size === 0) return Buffer.alloc(0);
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, 0).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}
