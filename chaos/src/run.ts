import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { judge, type Verdict } from "./checker/checks.ts";
import type { Evidence } from "./checker/evidence.ts";
import { readLedger, readStores } from "./checker/stored.ts";
import type { Scene } from "./faults/fault.ts";
import { FAULTS, type FaultName, planActs } from "./faults/plan.ts";
import type { Trial } from "./options.ts";
import { Random } from "./random.ts";
import type { Rig } from "./rig/rig.ts";
import { Sender } from "./sender.ts";
import { type Backlog, settle } from "./settle.ts";
import { STEPS } from "./workload.ts";

/** An act's events are spread over this time, and its faults strike once they are flowing. */
const ACT_MS = 12_000;
const LEAD_IN_MS = 2000;

export interface Act {
  /** What each fault did. */
  faults: Partial<Record<FaultName, string>>;
  events: number;
  retries: number;
  seconds: number;
}

export interface Outcome {
  acts: Act[];
  counts: Record<string, number>;
  stillQueued: Backlog;
  verdicts: Verdict[];
}

export const holds = (verdicts: Verdict[]): boolean => verdicts.every(({ breaches }) => breaches.length === 0);

export async function runChaos(rig: Rig, folder: string, options: Trial, onAct: (act: Act) => void): Promise<Outcome> {
  const random = new Random(String(options.seed));
  const ledger = join(folder, "ledger");
  await writeFile(ledger, "");
  const sender = new Sender(rig, random.fork("events"), ledger);
  const poisoned: string[] = [];

  async function play(names: FaultName[], events: number, chance: Random): Promise<Act> {
    const sceneOf = (name: FaultName): Scene => ({ rig, random: chance.fork(name), poisoned });
    for (const name of names) await FAULTS[name].prepare?.(sceneOf(name));
    const [startedAt, retriesBefore] = [Date.now(), sender.retries];
    const faults: Act["faults"] = {};
    const strike = async (name: FaultName): Promise<void> => {
      if (!FAULTS[name].beginsAtOnce) await sleep(LEAD_IN_MS);
      faults[name] = await FAULTS[name].strike(sceneOf(name));
    };
    const over = new AbortController();
    const playing = Promise.all([sender.send(events, ACT_MS), ...names.map(strike)]).finally(() => over.abort());
    await Promise.all([playing, sender.probe(over.signal)]);
    return {
      faults,
      events,
      retries: sender.retries - retriesBefore,
      seconds: Math.round((Date.now() - startedAt) / 1000),
    };
  }

  const gather = async (): Promise<Evidence> => ({
    ...(await rig.cluster.insist("read the stores", readStores)),
    ledger: await readLedger(ledger),
    accepted: sender.accepted,
    readings: sender.readings,
    steps: STEPS,
    poisoned,
    crashes: rig.programs.flatMap(({ crashes }) => crashes),
  });

  await rig.start();
  await sender.storePipelines();
  const plan = planActs(options.faults, options.rounds, random.fork("plan"));
  const sentBy = (acts: number): number => Math.round((options.events * acts) / plan.length);
  const acts: Act[] = [];
  for (const [at, names] of plan.entries()) {
    const act = await play(names, sentBy(at + 1) - sentBy(at), random.fork(at));
    acts.push(act);
    onAct(act);
  }
  const stillQueued = await settle(rig.cluster, options.patience * 1000, async () => holds(judge(await gather())));
  const evidence = await gather();
  const counts = {
    events: evidence.accepted.length,
    retries: sender.retries,
    resends: sender.resends,
    runs: evidence.runs.length,
    steps: evidence.ledger.filter(({ edge }) => edge === "begin").length,
    reads: evidence.readings.length,
    staleReads: evidence.readings.filter(({ written, read }) => read !== written).length,
    deadLetters: evidence.deadLetters.length,
  };
  return { acts, counts, stillQueued, verdicts: judge(evidence) };
}
