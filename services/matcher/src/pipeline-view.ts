import { setImmediate as nextTurn } from "node:timers/promises";
import { type Bus, type Decision, type Follower, repositoryFileOf, type StoredDocument } from "@switchyard/bus";
import type { Catalogue, Envelope } from "@switchyard/events";
import type { ServiceContext } from "@switchyard/service";
import { MatchIndex, parseOn } from "@switchyard/triggers";
import { parseJson, runIdFor } from "@switchyard/values";
import { RepositoryView } from "./repository-view.ts";

/** The stored pipelines' triggers, indexed and kept up to date. */
export class PipelineView {
  private readonly index = new MatchIndex();
  private readonly revisions = new Map<string, number>();
  private readonly follower: Follower;
  /** As up to date as the pipelines are. */
  readonly repositories: RepositoryView;

  constructor(bus: Bus, catalogue: Catalogue, log: ServiceContext<unknown>["log"]) {
    this.repositories = new RepositoryView(bus);
    const apply = (pipeline: string, document: StoredDocument | undefined): void => {
      for (const known of [this.index, this.revisions, this.repositories]) known.delete(pipeline);
      if (!document) return;
      const { triggers, problems } = parseOn(parseJson(document.on ?? "null"), catalogue);
      for (const { severity, message } of problems) {
        if (severity === "error") log.warn({ pipeline, problem: message }, 'an entry of a stored "on" matches nothing');
      }
      const home = repositoryFileOf(document.owner);
      if (home) this.repositories.set(pipeline, home, triggers);
      else this.index.set(pipeline, triggers);
      this.revisions.set(pipeline, document.revision);
    };
    this.follower = bus.pipelines.follow(apply, () => this.repositories.follower.catchUp());
  }

  get size(): number {
    return this.index.size + this.repositories.size;
  }

  /** Whether a stored pipeline that is not this repository's has the name. */
  isTaken(pipeline: string, repository: string): boolean {
    return this.revisions.has(pipeline) && this.repositories.ownerOf(pipeline) !== repository;
  }

  /** Matches against every pipeline write that was acknowledged before the call. */
  async match(envelope: Envelope): Promise<Decision> {
    await this.follower.catchUp();
    // Within a turn of the event loop the index can be one write ahead of the follower's revision.
    await nextTurn();
    const matches = [...this.index.match(envelope), ...this.repositories.match(envelope)].map((match) => ({
      ...match,
      revision: this.revisions.get(match.pipeline) ?? 0,
      runId: runIdFor(envelope.id, match.pipeline),
    }));
    return { v: 1, storeRevision: this.follower.revision, matches };
  }

  async stop(): Promise<void> {
    await this.follower.stop();
    await this.repositories.follower.stop();
  }
}
