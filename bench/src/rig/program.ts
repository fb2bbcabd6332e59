import { type ChildProcess, spawn } from "node:child_process";
import { on, once } from "node:events";
import { readFileSync } from "node:fs";
import type { Readable } from "node:stream";

const READY = /"port":(\d+),"msg":"ready"/;
const TICKS_A_SECOND = 100;
const KEPT_OUTPUT = 4000;
const ANSWER_MS = 60_000;

/** Seconds of processor time that a process has had. Linux only, as is `residentMegabytes`. */
export function cpuSeconds(pid: number | undefined): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "latin1")
    .replace(/^.*\) /s, "")
    .split(" ");
  return (Number(fields[11]) + Number(fields[12])) / TICKS_A_SECOND;
}

/** Seconds for which the machine's processors have been busy, for any process. */
export function busySeconds(): number {
  const [, ...ticks] = readFileSync("/proc/stat", "latin1").split(/\s+/, 8);
  const [user = 0, nice = 0, system = 0, , , interrupts = 0, softInterrupts = 0] = ticks.map(Number);
  return (user + nice + system + interrupts + softInterrupts) / TICKS_A_SECOND;
}

export function residentMegabytes(pid: number | undefined, when: "now" | "peak" = "now"): number {
  const field = when === "peak" ? /VmHWM:\s*(\d+)/ : /VmRSS:\s*(\d+)/;
  return (Number(field.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]) * 1024) / 1e6;
}

/** A server in a process of its own. */
export class Program {
  private constructor(
    readonly name: string,
    private readonly child: ChildProcess,
    readonly port: number,
    /** From the start of the process until it said that it was ready. */
    readonly readyMs: number,
  ) {}

  static async start(name: string, args: string[], env: NodeJS.ProcessEnv): Promise<Program> {
    const startedAt = performance.now();
    const child = spawn(process.execPath, args, { env, stdio: ["ignore", "pipe", "pipe"] });
    const leave = (): void => void child.kill();
    process.once("exit", leave);
    child.once("exit", () => process.off("exit", leave));
    let output = "";
    const port = await new Promise<number>((resolve, reject) => {
      const read = (bytes: Buffer): void => {
        output = (output + bytes.toString()).slice(-KEPT_OUTPUT);
        const found = READY.exec(output);
        if (!found) return;
        for (const stream of [child.stdout, child.stderr]) stream.off("data", read).resume();
        resolve(Number(found[1]));
      };
      for (const stream of [child.stdout, child.stderr]) stream.on("data", read);
      child.once("exit", () => reject(new Error(`${name} ended before it was ready:\n${output}`)));
    });
    return new Program(name, child, port, performance.now() - startedAt);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  residentMegabytes(when?: "now" | "peak"): number {
    return residentMegabytes(this.pid, when);
  }

  /** Resolves once the program has printed `answer`. */
  async signal(signal: NodeJS.Signals, answer: string): Promise<void> {
    const output = on(this.child.stdout as Readable, "data", { signal: AbortSignal.timeout(ANSWER_MS) });
    this.child.kill(signal);
    for await (const [bytes] of output) if (bytes.includes(answer)) return;
  }

  /** The sum of the samples whose lines start like one of these. */
  async metric(...starts: string[]): Promise<number> {
    const lines = (await (await fetch(`${this.url}/metrics`)).text()).split("\n");
    return lines
      .filter((line) => starts.some((start) => line.startsWith(start)))
      .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
  }

  async stop(): Promise<void> {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.child.kill();
    await once(this.child, "exit");
  }
}
