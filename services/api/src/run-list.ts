import type { Bus, Follower } from "@switchyard/bus";
import type { FastifyBaseLogger } from "fastify";
import { RunIndex } from "./run-index.ts";

const SWEEP_MS = 60_000;

/** The index of every stored run, kept up to date. */
export class RunList {
  private readonly index = new RunIndex();
  /** Each run's last revision, in order. A run is kept from its last change, so this is how they expire. */
  private readonly revisions = new Map<string, number>();
  private readonly follower: Follower;
  private readonly sweeper: NodeJS.Timeout;
  private keptFrom = 0;

  constructor(bus: Bus, log: FastifyBaseLogger) {
    this.follower = bus.runs.follow((summary, revision) => {
      this.index.set(summary);
      this.revisions.delete(summary.id);
      this.revisions.set(summary.id, revision);
    });
    // For a replica that nobody asks.
    this.sweeper = setInterval(() => {
      this.now().catch((err) => log.warn({ err }, "cannot look for expired runs"));
    }, SWEEP_MS);
  }

  /** With every change that was saved before the call, and without the runs that had expired. */
  async now(): Promise<RunIndex> {
    await this.follower.catchUp();
    if (this.follower.oldestRevision > this.keptFrom) this.forgetBefore(this.follower.oldestRevision);
    return this.index;
  }

  stop(): Promise<void> {
    clearInterval(this.sweeper);
    return this.follower.stop();
  }

  private forgetBefore(oldest: number): void {
    this.keptFrom = oldest;
    for (const [id, revision] of this.revisions) {
      if (revision >= oldest) return;
      this.revisions.delete(id);
      this.index.delete(id);
    }
  }
}
