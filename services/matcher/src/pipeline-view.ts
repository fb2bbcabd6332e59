import { setImmediate as nextTurn } from "node:timers/promises";
import type { Bus, Decision, Follower } from "@switchyard/bus";
import type { Catalogue, Envelope } from "@switchyard/events";
import type { ServiceContext } from "@switchyard/service";
import { MatchIndex, parseOn } from "@switchyard/triggers";
import { parseJson, runIdFor } from "@switchyard/values";

/** The stored pipelines' triggers, indexed and kept up to date. */
export class PipelineView {
  private readonly index = new MatchIndex();
  private readonly revisions = new Map<string, number>();
  private readonly follower: Follower;

  constructor(bus: Bus, catalogue: Catalogue, log: ServiceContext<unknown>["log"]) {
    this.follower = bus.pipelines.follow((pipeline, document) => {
      if (!document) {
        this.index.delete(pipeline);
        this.revisions.delete(pipeline);
        return;
      }
      const { triggers, problems } = parseOn(parseJson(document.on ?? "null"), catalogue);
      for (const { severity, message } of problems) {
        if (severity === "error") log.warn({ pipeline, problem: message }, 'an entry of a stored "on" matches nothing');
      }
      this.index.set(pipeline, triggers);
      this.revisions.set(pipeline, document.revision);
    });
  }

  get size(): number {
    return this.index.size;
  }

  /** Matches against every pipeline write that was acknowledged before the call. */
  async match(envelope: Envelope): Promise<Decision> {
    await this.follower.catchUp();
    // Within a turn of the event loop the index can be one write ahead of the follower's revision.
    await nextTurn();
    const matches = this.index.match(envelope).map((match) => ({
      ...match,
      revision: this.revisions.get(match.pipeline) ?? 0,
      runId: runIdFor(envelope.id, match.pipeline),
    }));
    return { v: 1, storeRevision: this.follower.revision, matches };
  }

  stop(): Promise<void> {
    return this.follower.stop();
  }
}
