import { setTimeout as sleep } from "node:timers/promises";
import { callerOf, DEFAULT_LIMITS, HttpProblem } from "@switchyard/service";
import { formatSize } from "@switchyard/values";
import type { FastifyReply } from "fastify";

/** Checks take at most one part in this many of the process's time. */
const ONE_IN = 4;
/** How many files of the largest size one token may have waiting. */
const FILES_WAITING = 4;
/** A small file waits as if it had this size. */
const LEAST_BYTES = 4096;

/** Runs work that holds up the process, and counts its time. */
export type Timed = <T>(work: () => T) => T;

export const untimed: Timed = (work) => work();

interface Line {
  /** Settles when the last check that joined has had its rest. */
  end: Promise<void>;
  bytes: number;
}

/**
 * A check holds up the process, and any reader can ask for one. So each token's checks go one at a time, and each is
 * followed by a rest that grows with the time it took. Size would not do: aliases make a small file costly.
 */
export class CheckTurns {
  private readonly lines = new Map<string, Line>();
  private readonly mostBytes: number;

  constructor(pipelineBytes: number) {
    this.mostBytes = FILES_WAITING * Math.max(pipelineBytes, DEFAULT_LIMITS.pipelineBytes);
  }

  /** Checks `text` in the caller's turn. An admin, who can stop the service in other ways, never waits. */
  async take<T>(reply: FastifyReply, text: string, check: (timed: Timed) => Promise<T>): Promise<T> {
    const { name, role } = callerOf(reply.request);
    if (role === "admin") return check(untimed);
    const bytes = Math.max(LEAST_BYTES, Buffer.byteLength(text));
    const line = this.lineOf(name);
    if (line.bytes > 0 && line.bytes + bytes > this.mostBytes) {
      reply.header("retry-after", "5");
      throw new HttpProblem(429, `this token is at its limit of ${formatSize(this.mostBytes)} waiting to be checked`);
    }
    line.bytes += bytes;
    let spentMs = 0;
    const timed: Timed = (work) => {
      const start = performance.now();
      try {
        return work();
      } finally {
        spentMs += performance.now() - start;
      }
    };
    const result = line.end
      .then(() => {
        if (reply.raw.destroyed) throw new HttpProblem(408, "the caller has left");
        return check(timed);
      })
      .finally(() => {
        line.bytes -= bytes;
      });
    void this.restAfter(name, result, () => spentMs);
    return result;
  }

  /** For work that the caller has held up the process with outside a turn. Resolves when it may go on. */
  async makeUpFor(reply: FastifyReply, spentMs: number): Promise<void> {
    const { name, role } = callerOf(reply.request);
    if (role !== "admin") await this.restAfter(name, this.lineOf(name).end, () => spentMs);
  }

  private rest(ms: number): Promise<void> {
    return sleep(ms, undefined, { ref: false });
  }

  private lineOf(name: string): Line {
    const line = this.lines.get(name) ?? { end: Promise.resolve(), bytes: 0 };
    this.lines.set(name, line);
    return line;
  }

  private async restAfter(name: string, work: Promise<unknown>, spentMs: () => number): Promise<void> {
    const line = this.lineOf(name);
    // The tokens that are checking now share the one part.
    const rest = (): Promise<void> => this.rest(spentMs() * (ONE_IN * this.lines.size - 1));
    const end = work.then(rest, rest);
    line.end = end;
    await end;
    if (line.end === end) this.lines.delete(name);
  }
}
