import { setTimeout as sleep } from "node:timers/promises";
import type { Program } from "../rig/program.ts";
import { type Fault, OUTAGE_MS, type Scene } from "./fault.ts";

const BUSY_STREAMS = [
  "switchyard-events",
  "switchyard-decisions",
  "switchyard-pipelines",
  "switchyard-run-requests",
  "switchyard-step-tasks",
  "KV_switchyard-runs",
  "KV_switchyard-attempts",
  "KV_switchyard-groups",
];
const DEAD_MS = 5000;

async function harmLeader({ rig, random }: Scene, harm: (node: Program) => Promise<void>): Promise<string> {
  const stream = random.pick(BUSY_STREAMS);
  const node = await rig.cluster.leaderOf(stream);
  await harm(node);
  return `${node.name}, which led ${stream}`;
}

export const leader: Fault = {
  target: "nats",
  strike: (scene) =>
    harmLeader(scene, async (node) => {
      await node.kill();
      await sleep(DEAD_MS);
      node.start();
    }),
};

/** The node keeps its clients, and for a while believes that it still leads. */
export const partition: Fault = {
  target: "nats",
  strike: (scene) =>
    harmLeader(scene, async (node) => {
      const mend = scene.rig.cluster.cutOff(node);
      await sleep(OUTAGE_MS);
      mend();
    }),
};

export const restart: Fault = {
  target: "nats",
  async strike({ rig: { cluster }, random }) {
    await Promise.all(cluster.nodes.map((node) => node.kill()));
    const order = random.shuffled(cluster.nodes);
    for (const node of order) {
      await sleep(random.below(1000));
      node.start();
    }
    return `all killed, and back as ${order.map(({ name }) => name).join(", ")}`;
  },
};
