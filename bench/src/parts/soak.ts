import { type Figure, median, type Part, scaled } from "../figures.ts";
import type { Program } from "../rig/program.ts";
import { Rig, until } from "../rig/rig.ts";
import { flood, type Webhook, webhookOf } from "../rig/sender.ts";
import { pushAt, pushBody } from "../workload.ts";
import { DECISIONS, startRunning } from "./throughput.ts";

const EVENTS = 1_000_000;
const SAMPLES = 20;
const DISTINCT_PUSHES = 1100;
/** Small, so that a million fit on any disk. */
const PUSH_BYTES = 1500;
/** The others are for repositories that no pipeline listens to. It has no factor in common with the mix's cycles. */
const KNOWN_ONE_IN = 11;
const POLL_MS = 250;
/** Resident memory rises and falls by a third between V8's own collections, which would hide a slow leak. */
const COLLECTS_ON_SIGNAL = `--expose-gc --import="data:text/javascript,process.on('SIGUSR2',()=>{gc();gc();console.log('collected')})"`;

function webhookAt(index: number, pipelines: number): Webhook {
  const push = pushAt(index, pipelines);
  const repo = index % KNOWN_ONE_IN === 0 ? push.repo : `strangers/site-${index}`;
  return webhookOf(pushBody({ ...push, repo }, PUSH_BYTES));
}

/** The first samples are left out: heaps and caches grow to their bounds in them. */
function flatness(name: string, sizes: number[]): Figure {
  const quarter = SAMPLES / 4;
  const [early, late] = [sizes.slice(quarter, 2 * quarter), sizes.slice(-quarter)];
  const ratios = late.map((size) => size / median(early));
  return {
    name: `${name} in the last quarter of 1,000,000 events`,
    unit: "MB",
    value: median(late),
    baseline: { name: "the second quarter", value: median(early) },
    ratio: { median: median(ratios), lowest: Math.min(...ratios), highest: Math.max(...ratios) },
    target: { atMost: 1.1 },
    samples: sizes.map(Math.round),
  };
}

/** In megabytes, after a full collection. */
interface Memory {
  live: number;
  resident: number;
}

async function memoryOf(program: Program): Promise<Memory> {
  await program.signal("SIGUSR2", "collected");
  const parts = ["nodejs_heap_size_used_bytes", "nodejs_external_memory_bytes"];
  return { live: (await program.metric(...parts)) / 1e6, resident: program.residentMegabytes() };
}

export const soak: Part = (options) =>
  Rig.use(options, { env: { NODE_OPTIONS: COLLECTS_ON_SIGNAL } }, async (rig) => {
    const pipelines = scaled(options, 10_000);
    await rig.storeMix(pipelines);
    const programs = await startRunning(rig);
    const [ingest, dispatcher, matcher] = programs;
    const webhooks = Array.from({ length: DISTINCT_PUSHES }, (_, index) => webhookAt(index, pipelines));
    const slice = scaled(options, EVENTS / SAMPLES);
    const watched = programs.map((program) => ({ program, sizes: [] as Memory[] }));
    let runs = 0;
    for (let sample = 1; sample <= SAMPLES; sample++) {
      await flood(ingest.port, webhooks, slice);
      const isDone = async (): Promise<boolean> => {
        runs = await dispatcher.metric('switchyard_run_duration_seconds_count{status="succeeded"}');
        // A run's ending is an event, and is decided too.
        const isDecided = (await rig.written(DECISIONS)) >= sample * slice + runs;
        return isDecided && runs === (await matcher.metric("switchyard_matches_total"));
      };
      await until("every event to be decided, and every run to succeed", isDone, POLL_MS);
      for (const { program, sizes } of watched) sizes.push(await memoryOf(program));
    }
    return [
      ...watched.flatMap(({ program: { name }, sizes }) => [
        flatness(
          `Memory in use by the ${name}`,
          sizes.map(({ live }) => live),
        ),
        flatness(
          `Resident memory of the ${name}`,
          sizes.map(({ resident }) => resident),
        ),
      ]),
      { name: "Runs that they started", unit: "runs", value: runs },
      { name: "Memory of NATS after them", unit: "MB", value: rig.natsMegabytes() },
    ];
  });
