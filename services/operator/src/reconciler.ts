import { isDeepStrictEqual } from "node:util";
import { type Resource, type RunSummary, resourceOf, type StoredDocument } from "@switchyard/bus";
import type { Cluster } from "./cluster.ts";
import type { Mirror, Mirrored } from "./mirror.ts";
import { type PipelineResource, storedName } from "./resource.ts";
import { statusOf } from "./status.ts";

/** Holds what the cluster and the bus last said, by stored name, and settles each name about which there is news. */
export class Reconciler {
  private readonly resources = new Map<string, PipelineResource>();
  private readonly mirroredNames = new Map<string, Resource>();
  private readonly lastRuns = new Map<string, RunSummary>();
  /** Kept while neither the spec nor the stores change, so that a run's progress costs only a status write. */
  private readonly results = new Map<string, { version: string; mirrored: Promise<Mirrored> }>();
  private readonly pending = new Set<string>();

  constructor(
    private readonly cluster: Pick<Cluster, "exists" | "setStatus">,
    private readonly mirror: Mirror,
    /** Empty for all of them. */
    private readonly namespaces: string[],
  ) {}

  sawResource(resource: PipelineResource, isGone = false): void {
    const name = storedName(resource.metadata);
    if (isGone) this.resources.delete(name);
    else this.resources.set(name, resource);
    this.pending.add(name);
  }

  sawList(namespace: string | undefined, items: PipelineResource[]): void {
    for (const known of this.resources.values()) {
      if (known.metadata.namespace === (namespace ?? known.metadata.namespace)) this.sawResource(known, true);
    }
    for (const resource of items) this.sawResource(resource);
  }

  sawPipeline(name: string, document: StoredDocument | undefined): void {
    const resource = resourceOf(document?.owner);
    const isWatched = resource && (this.namespaces.length === 0 || this.namespaces.includes(resource.namespace));
    if (isWatched) this.mirroredNames.set(name, resource);
    else this.mirroredNames.delete(name);
    this.results.delete(name);
    if (isWatched || this.resources.has(name)) this.pending.add(name);
  }

  sawTemplate(): void {
    this.results.clear();
    for (const name of this.resources.keys()) this.pending.add(name);
  }

  sawRun(run: RunSummary): void {
    if (run.number < (this.lastRuns.get(run.pipeline)?.number ?? 0)) return;
    this.lastRuns.set(run.pipeline, run);
    if (this.resources.has(run.pipeline)) this.pending.add(run.pipeline);
  }

  countByReadiness(): { ready: number; notReady: number } {
    const all = [...this.resources.values()];
    const ready = all.filter(({ status }) => status.conditions?.[0]?.status === "True").length;
    return { ready, notReady: all.length - ready };
  }

  /** A name that fails stays pending, and holds up no other. Gives the failures. */
  async settlePending(signal: AbortSignal): Promise<unknown[]> {
    const failures: unknown[] = [];
    for (const name of [...this.pending]) {
      if (signal.aborted) break;
      this.pending.delete(name);
      await this.settle(name).catch((error) => {
        this.results.delete(name);
        this.pending.add(name);
        failures.push(error);
      });
    }
    return failures;
  }

  private async settle(name: string): Promise<void> {
    const resource = this.resources.get(name);
    if (!resource) return this.settleAbsent(name);
    const version = `${resource.metadata.uid} ${resource.metadata.generation}`;
    const kept = this.results.get(name);
    const mirrored = kept?.version === version ? kept.mirrored : this.mirror.store(resource);
    this.results.set(name, { version, mirrored });
    const status = statusOf(resource, await mirrored, this.lastRuns.get(name), Date.now());
    if (isDeepStrictEqual(JSON.parse(JSON.stringify(status)), resource.status)) return;
    await this.cluster.setStatus(resource.metadata, status);
  }

  private async settleAbsent(name: string): Promise<void> {
    this.results.delete(name);
    const orphan = this.mirroredNames.get(name);
    // Asked afresh: before the first list, every resource looks absent.
    if (orphan && !(await this.cluster.exists(orphan))) await this.mirror.remove(orphan);
  }
}
