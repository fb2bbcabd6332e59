import { setTimeout as sleep } from "node:timers/promises";
import type { Program } from "../rig/program.ts";
import { SERVICES } from "../rig/rig.ts";
import { type Fault, OUTAGE_MS, type Scene } from "./fault.ts";

const STAGGER_MS = 3000;
const DEAD_MS = 1000;

/** Harms one replica of each service, each at a moment of its own. */
async function harmEach({ rig, random }: Scene, harm: (replica: Program) => Promise<void>): Promise<string> {
  const victims = SERVICES.map((service) => random.pick(rig.replicasOf(service)));
  await Promise.all(victims.map((victim) => sleep(random.below(STAGGER_MS)).then(() => harm(victim))));
  return victims.map(({ name }) => name).join(", ");
}

export const kill: Fault = {
  target: "services",
  strike: (scene) =>
    harmEach(scene, async (replica) => {
      await replica.kill();
      await sleep(DEAD_MS);
      replica.start();
      await scene.rig.untilReady([replica]);
    }),
};

export const pause: Fault = {
  target: "services",
  strike: (scene) =>
    harmEach(scene, async (replica) => {
      replica.signal("SIGSTOP");
      await sleep(OUTAGE_MS);
      replica.signal("SIGCONT");
    }),
};
