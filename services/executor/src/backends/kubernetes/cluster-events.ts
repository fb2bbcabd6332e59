import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { type KubernetesApi, pathOf, unless } from "./api.ts";
import { type ClusterEvent, eventSchema } from "./objects.ts";

/** The events that `obstacleIn` reads. A field selector has no "or". */
const TELLING = ["type=Warning,reason!=FailedScheduling", "reason=Pulling"];
const PAGE_SIZE = "500";
/** After a round, the API server is left alone for this many times as long as the round took. */
const REST_FACTOR = 4;
const SHORTEST_REST_MS = 250;
const LONGEST_REST_MS = 10_000;

const pageSchema = z.object({
  metadata: z.object({ continue: z.string().optional() }).prefault({}),
  items: z.array(eventSchema.extend({ involvedObject: z.object({ uid: z.string().optional() }) })).nullish(),
});

type Found = Map<string, ClusterEvent[]>;

/**
 * Reads a namespace's events for the steps that have not started. Whatever the selector, the API server goes through
 * all of them in etcd for each list, so steps that ask at about the same time share the lists.
 */
export class ClusterEvents {
  private rested: Promise<unknown> = Promise.resolve();
  private next: { found: Found; done: Promise<void> } | undefined;

  constructor(
    private readonly api: Pick<KubernetesApi, "call">,
    private readonly namespace: string,
  ) {}

  /** Those that may tell why this Job or pod is held up. None where we may not list events. */
  async about(uid: string): Promise<ClusterEvent[]> {
    this.next ??= this.openRound();
    const { found, done } = this.next;
    found.set(uid, []);
    await done;
    return found.get(uid) ?? [];
  }

  private openRound(): NonNullable<ClusterEvents["next"]> {
    const found: Found = new Map();
    let startedAt = 0;
    const done = this.rested.then(async () => {
      this.next = undefined;
      startedAt = Date.now();
      const isFew = found.size <= TELLING.length;
      const selectors = isFew ? [...found.keys()].map((uid) => `involvedObject.uid=${uid}`) : TELLING;
      await Promise.all(selectors.map((selector) => this.gather(selector, found).catch(unless(403))));
    });
    const rest = (): Promise<void> => {
      const earned = Math.max(SHORTEST_REST_MS, REST_FACTOR * (Date.now() - startedAt));
      return sleep(Math.min(LONGEST_REST_MS, earned), undefined, { ref: false });
    };
    this.rested = done.then(rest, rest);
    return { found, done };
  }

  private async gather(fieldSelector: string, found: Found): Promise<void> {
    const path = pathOf(this.namespace, "events");
    let from = "";
    do {
      const query = { fieldSelector, limit: PAGE_SIZE, continue: from };
      const { metadata, items } = await this.api.call("GET", path, pageSchema, { query });
      for (const event of items ?? []) found.get(event.involvedObject.uid ?? "")?.push(event);
      from = metadata.continue ?? "";
    } while (from);
  }
}
