import { setTimeout as sleep } from "node:timers/promises";
import { type Figure, insist, median, type Part, scaled } from "../figures.ts";
import type { Program } from "../rig/program.ts";
import { Rig, until } from "../rig/rig.ts";
import { Sender } from "../rig/sender.ts";
import { DECISIONS, webhooksFor } from "./throughput.ts";

const SERVICES = ["ingest", "matcher", "dispatcher", "executor", "notifier", "gateway", "api"];
export const SETTLE_MS = 5000;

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
