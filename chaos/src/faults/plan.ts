import type { Random } from "../random.ts";
import type { Fault } from "./fault.ts";
import { full } from "./full.ts";
import { poison, redeliver } from "./messages.ts";
import { leader, partition, restart } from "./nats.ts";
import { kill, pause } from "./services.ts";

export const FAULTS = { kill, pause, leader, partition, restart, full, poison, redeliver } satisfies Record<
  string,
  Fault
>;
export type FaultName = keyof typeof FAULTS;

/** The acts of a run, each a set of faults that strike together. Every round has each chosen fault once. */
export function planActs(chosen: FaultName[], rounds: number, random: Random): FaultName[][] {
  const targets = [...new Set(chosen.map((name) => FAULTS[name].target))].sort();
  const lanes = targets.map((target) => chosen.filter((name) => FAULTS[name].target === target).sort());
  const turns = Array.from({ length: Math.max(...lanes.map(({ length }) => length)) }, (_, turn) => turn);
  return Array.from({ length: rounds }).flatMap(() => {
    const orders = lanes.map((lane) => random.shuffled(turns).map((turn) => lane[turn]));
    return turns.map((turn) => orders.flatMap((order) => order[turn] ?? []));
  });
}
