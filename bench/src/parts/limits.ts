import { DEFAULT_LIMITS } from "@switchyard/service";
import { BODY_SHAPES, PIPELINE_SHAPES, type Shape } from "../awkward.ts";
import { compare, type Figure, insist, millisecondsOf, type Options, type Part, scaled } from "../figures.ts";
import { Rig, TOKEN } from "../rig/rig.ts";

/** Half of the memory that the chart gives a service. */
const HEAP_MEGABYTES = 512;
const PARTS_OF_LIMIT = 4;
const ANSWERS = [200, 202, 422];

interface Door {
  what: string;
  url: string;
  bytes: number;
}

async function figureOf(options: Options, { what, url, bytes }: Door, name: string, shape: Shape): Promise<Figure> {
  let sent = 0;
  const send = (size: number): Promise<number> => {
    // The server remembers the last text that it has read.
    const body = shape(scaled(options, size)) + " ".repeat(sent++ % 3);
    return millisecondsOf(async () => {
      const reply = await fetch(url, { method: "POST", headers: { authorization: `Bearer ${TOKEN}` }, body });
      const text = await reply.text();
      insist(ANSWERS.includes(reply.status), `a verdict on ${name}, but got ${text.slice(0, 200)}`);
    });
  };
  return compare(options, {
    name: `Answer to ${what} of ${name}`,
    unit: "ms",
    baselineName: "one of a quarter the size",
    baseline: () => send(bytes / PARTS_OF_LIMIT),
    measure: () => send(bytes),
    // Growth with the square of the size would give 16.
    target: { atMost: 2 * PARTS_OF_LIMIT },
  });
}

export const limits: Part = (options) =>
  Rig.use(options, { env: { NODE_OPTIONS: `--max-old-space-size=${HEAP_MEGABYTES}` } }, async (rig) => {
    const [api, ingest] = [await rig.serve("api"), await rig.serve("ingest")];
    const checker = {
      what: "a 1 MiB pipeline",
      url: `${api.url}/api/v1/validate`,
      bytes: DEFAULT_LIMITS.pipelineBytes,
    };
    const hook = { what: "a 25 MiB body", url: `${ingest.url}/hooks/events`, bytes: DEFAULT_LIMITS.bodyBytes };
    const figures: Figure[] = [];
    for (const [name, shape] of Object.entries(PIPELINE_SHAPES))
      figures.push(await figureOf(options, checker, name, shape));
    for (const [name, shape] of Object.entries(BODY_SHAPES)) figures.push(await figureOf(options, hook, name, shape));
    const peaks = [api, ingest].map((program) => ({
      name: `Most memory that the ${program.name} took for those`,
      unit: "MB",
      value: program.residentMegabytes("peak"),
      target: { atMost: 1000 },
    }));
    return [...figures, ...peaks];
  });
