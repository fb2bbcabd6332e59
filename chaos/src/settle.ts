import { setTimeout as sleep } from "node:timers/promises";
import { QUEUE_STREAMS } from "./queues.ts";
import type { Client, Cluster } from "./rig/cluster.ts";

const POLL_MS = 1000;

/** How many messages each queue has yet to finish, for those that have any. */
export type Backlog = Record<string, number>;

async function backlogOf({ manager }: Client): Promise<Backlog> {
  const backlog: Backlog = {};
  for (const stream of QUEUE_STREAMS) {
    const consumers = await manager.consumers.list(stream).next();
    if (consumers.length === 0) throw new Error(`no consumer of ${stream} answered`);
    for (const { name, num_pending, num_ack_pending } of consumers) {
      if (num_pending + num_ack_pending > 0) backlog[`${stream} ${name}`] = num_pending + num_ack_pending;
    }
  }
  return backlog;
}

/**
 * Waits until no work is queued and `isDone` agrees, or until nothing has moved for `patienceMs`. Gives what is still
 * queued then. An empty queue alone proves nothing, as work may be between two of them or behind a timer.
 */
export async function settle(cluster: Cluster, patienceMs: number, isDone: () => Promise<boolean>): Promise<Backlog> {
  let [last, movedAt] = ["", Date.now()];
  for (; ; await sleep(POLL_MS)) {
    const { backlog, saves } = await cluster.insist("count the queued work", async (client) => ({
      backlog: await backlogOf(client),
      saves: (await client.manager.streams.info("KV_switchyard-runs")).state.last_seq,
    }));
    const state = JSON.stringify([backlog, saves]);
    if (state !== last) [last, movedAt] = [state, Date.now()];
    else if (Date.now() - movedAt > patienceMs) return backlog;
    else if (Object.keys(backlog).length === 0 && (await isDone())) return backlog;
  }
}
