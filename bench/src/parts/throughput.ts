import { compare, type Figure, insist, type Options, type Part, perSecond, scaled } from "../figures.ts";
import type { Program } from "../rig/program.ts";
import { Rig, until } from "../rig/rig.ts";
import { flood, type Webhook, webhookOf } from "../rig/sender.ts";
import { pushAt, pushBody } from "../workload.ts";

const FLOOR_EVENTS = 15_000;
const DISTINCT_PUSHES = 1000;
export const DECISIONS = "switchyard-decisions";

export const webhooksFor = (pipelines: number): Webhook[] =>
  Array.from({ length: DISTINCT_PUSHES }, (_, at) => webhookOf(pushBody(pushAt(at, pipelines))));

interface Race extends Pick<Figure, "name" | "unit" | "target"> {
  /** The first is the one that takes the webhooks. */
  programs: [Program, ...Program[]];
  webhooks: Webhook[];
  count: number;
  /** Resolves once the work of this many webhooks, in all rounds so far, is done. */
  finished(total: number): Promise<unknown>;
}

/** Times a flood from its first webhook to the end of its work, in turns with the floor on the same NATS server. */
async function againstFloor(
  options: Options,
  rig: Rig,
  { programs, webhooks, count, finished, ...about }: Race,
): Promise<Figure> {
  const floor = await rig.start("floor", "floor");
  const floorCount = scaled(options, FLOOR_EVENTS);
  const cpu: Record<string, number> = {};
  let total = 0;
  const timed = (running: Program[], items: number, work: () => Promise<unknown>): Promise<[number, typeof cpu]> =>
    rig.costOf(running, items, () => perSecond(items, work));
  const figure = await compare(options, {
    ...about,
    baselineName: "the floor",
    async baseline() {
      const [rate, cost] = await timed([floor], floorCount, () => flood(floor.port, webhooks, floorCount));
      Object.assign(cpu, { floor: cost.floor, "floor's nats": cost.nats });
      return rate;
    },
    async measure() {
      total += count;
      const [rate, cost] = await timed(programs, count, () =>
        flood(programs[0].port, webhooks, count).then(() => finished(total)),
      );
      Object.assign(cpu, cost);
      return rate;
    },
  });
  return { ...figure, cpu };
}

export const ingest: Part = (options) =>
  Rig.use(options, {}, async (rig) => [
    await againstFloor(options, rig, {
      name: "Ingest of signed 9 KB pushes",
      unit: "events/s",
      target: { atLeast: 0.7 },
      programs: [await rig.serve("ingest")],
      webhooks: webhooksFor(100),
      count: scaled(options, FLOOR_EVENTS),
      finished: async (total) => insist((await rig.written("switchyard-events")) === total, "each event to be stored"),
    }),
  ]);

export const decisions: Part = (options) =>
  Rig.use(options, {}, async (rig) => {
    const pipelines = scaled(options, 10_000);
    await rig.storeMix(pipelines);
    return [
      await againstFloor(options, rig, {
        name: "Webhook to decision, 10,000 pipelines",
        unit: "events/s",
        target: { atLeast: 0.4 },
        programs: [await rig.serve("ingest"), await rig.serve("matcher")],
        webhooks: webhooksFor(pipelines),
        count: scaled(options, 10_000),
        finished: (total) => until("every decision", async () => (await rig.written(DECISIONS)) >= total),
      }),
    ];
  });

/** Every service that a run passes through, each in its own process. */
export async function startRunning(rig: Rig): Promise<[Program, Program, Program, ...Program[]]> {
  const executor = await rig.start("executor", "idle-executor");
  return [
    await rig.serve("ingest"),
    await rig.serve("dispatcher"),
    await rig.serve("matcher"),
    await rig.serve("notifier"),
    executor,
  ];
}

export const runs: Part = (options) =>
  Rig.use(options, {}, async (rig) => {
    await rig.store("build", { on: { push: {} } });
    const programs = await startRunning(rig);
    const count = scaled(options, 3000);
    const figure = await againstFloor(options, rig, {
      name: "Webhook to finished one-step run",
      unit: "runs/s",
      target: { atLeast: 1 / 12 },
      programs,
      webhooks: webhooksFor(100),
      count,
      // A run's ending is an event, and is decided too.
      finished: (total) => until("every run to end", async () => (await rig.written(DECISIONS)) >= 2 * total),
    });
    const succeeded = await programs[1].metric('switchyard_run_duration_seconds_count{status="succeeded"}');
    insist(succeeded === count * (options.rounds + 1), "every run to succeed");
    return [
      figure,
      {
        name: "Stored for such a run with its push, without a log",
        unit: "bytes",
        value: (await rig.storedBytes()) / succeeded,
      },
    ];
  });

/** What `sync_interval: always` costs on this disk. */
export const sync: Part = (options) =>
  Rig.use(options, {}, (usual) =>
    Rig.use(options, { syncsAlways: true }, async (careful) => {
      const webhooks = webhooksFor(100);
      async function rateOn(rig: Rig, count: number): Promise<() => Promise<number>> {
        const { port } = await rig.serve("ingest");
        return () => perSecond(count, () => flood(port, webhooks, count));
      }
      return [
        await compare(options, {
          name: "Ingest when NATS syncs every write",
          unit: "events/s",
          baselineName: "the default interval",
          baseline: await rateOn(usual, scaled(options, 10_000)),
          measure: await rateOn(careful, scaled(options, 3000)),
        }),
      ];
    }),
  );
