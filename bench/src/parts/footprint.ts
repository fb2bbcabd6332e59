import { setTimeout as sleep } from "node:timers/promises";
import { type Figure, insist, median, type Part, scaled } from "../figures.ts";
import type { Program } from "../rig/program.ts";
import { Rig, until } from "../rig/rig.ts";
import { flood, Sender } from "../rig/sender.ts";
import { DECISIONS, webhooksFor } from "./throughput.ts";

const SERVICES = ["ingest", "matcher", "dispatcher", "executor", "notifier", "gateway", "api"];
export const SETTLE_MS = 5000;
const SOAK_SAMPLES = 20;
/** Small, so that a million fit on any disk. */
const SOAK_PUSH_BYTES = 1500;

export function idleFigure(program: Program, name = program.name): Figure {
  return { name: `Memory of an idle ${name}`, unit: "MB", value: program.residentMegabytes(), target: { atMost: 150 } };
}

export const idle: Part = (options) =>
  Rig.use(options, {}, async (rig) => {
    const programs: Program[] = [];
    for (const service of SERVICES) programs.push(await rig.serve(service));
    await sleep(scaled(options, SETTLE_MS));
    return programs.map((program) => idleFigure(program));
  });

/** From the start of the process until it is ready and has decided an event that was waiting. */
async function timeMatcher(rig: Rig, ingest: Program): Promise<[Program, number]> {
  const [sender, [webhook]] = [await Sender.open(ingest.port), webhooksFor(100)];
  insist(webhook, "a webhook");
  await sender.send(webhook).finally(() => sender.close());
  const [events, start] = [await rig.written("switchyard-events"), performance.now()];
  const matcher = await rig.serve("matcher");
  await until("a decision", async () => (await rig.written(DECISIONS)) >= events);
  return [matcher, (performance.now() - start) / 1000];
}

export const startup: Part = (options) =>
  Rig.use(options, {}, async (rig) => {
    await rig.storeMix(scaled(options, 10_000));
    const ingest = await rig.serve("ingest");
    const slowest: number[] = [];
    for (let round = 0; round < options.rounds; round++) {
      const [matcher, seconds] = await timeMatcher(rig, ingest);
      await rig.stop(matcher);
      const times = [seconds];
      for (const service of ["ingest", "api"]) {
        const program = await rig.serve(service);
        times.push(program.readyMs / 1000);
        await rig.stop(program);
      }
      slowest.push(Math.max(...times));
    }
    await rig.storeMix(scaled(options, 100_000));
    const [matcher, seconds] = await timeMatcher(rig, ingest);
    insist(
      (await matcher.metric("switchyard_pipelines_indexed")) === scaled(options, 100_000),
      "every pipeline to be held",
    );
    return [
      {
        name: "Slowest start with 10,000 pipelines, to a first decision",
        unit: "s",
        value: median(slowest),
        target: { atMost: 5 },
      },
      { name: "The matcher's start with 100,000 pipelines", unit: "s", value: seconds },
      {
        name: "Memory of the matcher with 100,000 pipelines",
        unit: "MB",
        value: matcher.residentMegabytes(),
        target: { atMost: 1000 },
      },
    ];
  });

export const soak: Part = (options) =>
  Rig.use(options, {}, async (rig) => {
    const pipelines = scaled(options, 10_000);
    await rig.storeMix(pipelines);
    const [ingest, matcher] = [await rig.serve("ingest"), await rig.serve("matcher")];
    const [webhooks, slice] = [webhooksFor(pipelines, SOAK_PUSH_BYTES), scaled(options, 1_000_000 / SOAK_SAMPLES)];
    const samples = new Map([ingest, matcher].map((program) => [program, [] as number[]]));
    for (let sample = 1; sample <= SOAK_SAMPLES; sample++) {
      await flood(ingest.port, webhooks, slice);
      await until("every decision", async () => (await rig.written(DECISIONS)) >= sample * slice);
      // No dispatcher takes them here.
      await rig.manager.streams.purge("switchyard-run-requests");
      for (const [program, sizes] of samples) sizes.push(program.residentMegabytes());
    }
    const flatness = [...samples].map(([{ name }, sizes]): Figure => {
      const [early, late] = [sizes.slice(1, 1 + SOAK_SAMPLES / 4), sizes.slice(-SOAK_SAMPLES / 4)];
      const ratios = late.map((size) => size / median(early));
      return {
        name: `Memory of the ${name} late in 1,000,000 events`,
        unit: "MB",
        value: median(late),
        baseline: { name: "early in them", value: median(early) },
        ratio: { median: median(ratios), lowest: Math.min(...ratios), highest: Math.max(...ratios) },
        target: { atMost: 1.1 },
      };
    });
    return [...flatness, { name: "Memory of NATS after them", unit: "MB", value: rig.natsMegabytes() }];
  });
