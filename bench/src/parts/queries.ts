import type { Run } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { compare, inParallel, insist, median, millisecondsOf, type Options, type Part, scaled } from "../figures.ts";
import type { Program } from "../rig/program.ts";
import { Rig, TOKEN } from "../rig/rig.ts";
import { flood } from "../rig/sender.ts";
import { webhooksFor } from "./throughput.ts";

const PIPELINES = 4;
const FAILS_ONE_IN = 5;
const PAGE = 50;
const PAGES_A_ROUND = 50;

async function ask<T>(api: Program, path: string, schema: z.ZodType<T>, body?: string): Promise<T> {
  const headers = { authorization: `Bearer ${TOKEN}` };
  return schema.parse(
    await (await fetch(`${api.url}/api/v1/${path}`, { method: body ? "POST" : "GET", headers, body })).json(),
  );
}

function endedRun(index: number): Run {
  const status = index % FAILS_ONE_IN === 0 ? "failed" : "succeeded";
  const at = Date.now();
  const node = { status, attempt: 1, startedAt: at, endedAt: at } as const;
  const step = { ...node, key: "0-0", kind: "step", name: "test" } as const;
  return {
    v: 1,
    id: deriveId("run", String(index)),
    pipeline: `pipeline-${index % PIPELINES}`,
    revision: 1,
    templates: {},
    eventId: deriveId("event", String(index)),
    eventType: "push",
    number: index,
    status,
    createdAt: at,
    endedAt: at,
    root: {
      ...node,
      key: "run",
      kind: "group",
      name: "pipeline",
      children: [{ ...node, key: "0", kind: "stage", name: "build", children: [step] }],
    },
  };
}

async function pageTimer(rig: Rig, runs: number): Promise<{ api: Program; time(): Promise<number> }> {
  await inParallel(runs, 64, (index) => rig.bus.runs.save(endedRun(index), 0));
  const api = await rig.serve("api");
  const wanted = Math.min(PAGE, Math.floor(runs / PIPELINES / FAILS_ONE_IN));
  async function time(): Promise<number> {
    const times: number[] = [];
    for (let page = 0; page < PAGES_A_ROUND; page++) {
      const path = `runs?pipeline=pipeline-${page % PIPELINES}&status=failed`;
      times.push(await millisecondsOf(() => ask(api, path, z.object({ items: z.array(z.unknown()).min(wanted) }))));
    }
    return median(times);
  }
  return { api, time };
}

export const pages: Part = (options) =>
  Rig.use(options, {}, (few) =>
    Rig.use(options, {}, async (many) => {
      const [small, large] = [
        await pageTimer(few, scaled(options, 1000)),
        await pageTimer(many, scaled(options, 100_000)),
      ];
      const figure = await compare(options, {
        name: "A filtered page of runs, 100,000 stored",
        unit: "ms",
        target: { atMost: 2 },
        baselineName: "the same with 1,000",
        baseline: small.time,
        measure: large.time,
      });
      return [
        figure,
        { name: "Memory of the API with 100,000 runs", unit: "MB", value: large.api.residentMegabytes() },
      ];
    }),
  );

const DRAFT = JSON.stringify({
  pipeline: {
    on: { push: { branches: ["main", "release/**"] } },
    if: "${{ trigger.actor != 'renovate' }}",
    debounce: { key: "<+trigger.repo>", window: "1s" },
    limit: { runs: 100, per: "1h" },
    stages: [{ steps: ["true"] }],
  },
});

export const backtest: Part = (options: Options) =>
  Rig.use(options, {}, async (rig) => {
    const count = scaled(options, 100_000);
    await flood((await rig.serve("ingest")).port, webhooksFor(10_000), count);
    const api = await rig.serve("api");
    const before = api.residentMegabytes();
    let peak = before;
    const watching = setInterval(() => {
      peak = Math.max(peak, api.residentMegabytes());
    }, 50);
    const times: number[] = [];
    for (let round = 0; round < options.rounds; round++) {
      times.push(
        await millisecondsOf(async () => {
          const { events, wouldStart } = await ask(
            api,
            "pipelines/draft/backtest",
            z.object({ events: z.int(), wouldStart: z.int() }),
            DRAFT,
          );
          insist(events === count && wouldStart > 0, "every event to be read");
        }),
      );
    }
    clearInterval(watching);
    return [
      { name: "Backtest over 100,000 pushes of 9 KB", unit: "s", value: median(times) / 1000 },
      { name: "Memory that the backtest adds, at its peak", unit: "MB", value: peak - before },
    ];
  });
