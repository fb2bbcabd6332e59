import { setTimeout as sleep } from "node:timers/promises";
import { JetStreamApiError } from "@nats-io/jetstream";
import { nanos } from "@nats-io/transport-node";
import type { Client } from "../rig/cluster.ts";
import type { Fault } from "./fault.ts";

const [LASTING, EXPIRING] = ["chaos-ballast", "chaos-last-straw"];
const BALLAST = new Uint8Array(512 * 1024);
/** Of the store. The services must not fill it by themselves before the fault strikes. */
const ROOM_LEFT = 1 / 12;
/** Less than an event takes. */
const SMALLEST_BYTES = 128;
const FULL_MS = 5000;
const INSUFFICIENT_RESOURCES = 10023;

async function storedBytes({ manager }: Client): Promise<number> {
  const [names, streams] = await Promise.all([manager.streams.names().next(), manager.streams.list().next()]);
  if (streams.length < names.length) throw new Error("some streams did not answer");
  return streams.reduce((sum, { state }) => sum + state.bytes, 0);
}

async function takes({ js }: Client, bytes: Uint8Array): Promise<boolean> {
  try {
    await js.publish(EXPIRING, bytes);
    return true;
  } catch (error) {
    if (error instanceof JetStreamApiError && error.code === INSUFFICIENT_RESOURCES) return false;
    throw error;
  }
}

/** A full cluster can lose its leaders, and then nothing can be purged. So the first room comes back by expiry. */
export const full: Fault = {
  target: "nats",
  async prepare({ rig: { cluster } }) {
    await cluster.insist("nearly fill the store", async (client) => {
      const copies = { num_replicas: cluster.nodes.length };
      await client.manager.streams.add({ name: LASTING, ...copies });
      await client.manager.streams.add({ name: EXPIRING, max_age: nanos(FULL_MS), ...copies });
      let room = cluster.storeBytes - (await storedBytes(client));
      for (; room > cluster.storeBytes * ROOM_LEFT; room -= BALLAST.length) await client.js.publish(LASTING, BALLAST);
      return true;
    });
  },
  async strike({ rig: { cluster } }) {
    let size = BALLAST.length;
    await cluster.insist("fill the store", async (client) => {
      // After its first refusal, NATS may have stopped answering altogether.
      if (size < BALLAST.length) return true;
      for (let left = cluster.storeBytes; size >= SMALLEST_BYTES; left -= size) {
        if (left < 0) throw new Error("it took more than its limit");
        if (!(await takes(client, BALLAST.subarray(0, size)))) size /= 4;
      }
      return true;
    });
    await sleep(FULL_MS);
    await cluster.insist("empty the store", ({ manager }) => manager.streams.purge(LASTING));
    return `writes were refused at ${Math.round(cluster.storeBytes / 2 ** 20)} MiB`;
  },
};
