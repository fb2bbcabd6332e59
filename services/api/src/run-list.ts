import type { Bus, Follower } from "@switchyard/bus";
import type { FastifyBaseLogger } from "fastify";
import { RunIndex } from "./run-index.ts";

const SWEEP_MS = 60_000;

/** The index of every stored run, kept up to date. */
export class RunList {
  private readonly index = new RunIndex();
  private readonly follower: Follower;
  private readonly sweeper: NodeJS.Timeout;
  private isStopped = false;

  constructor(
    private readonly bus: Bus,
    log: FastifyBaseLogger,
  ) {
    this.follower = bus.runs.follow((summary) => this.index.set(summary));
    this.sweeper = setInterval(() => {
      this.forgetExpired().catch((err) => log.warn({ err }, "cannot look for expired runs"));
    }, SWEEP_MS);
  }

  /** With every change that was saved before the call. */
  async now(): Promise<RunIndex> {
    await this.follower.catchUp();
    return this.index;
  }

  stop(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.sweeper);
    return this.follower.stop();
  }

  // NATS tells nobody when a record expires.
  private async forgetExpired(): Promise<void> {
    const { index, bus } = this;
    for (let id = index.oldest(); id && !this.isStopped && !(await bus.runs.get(id)); id = index.oldest())
      index.delete(id);
  }
}
