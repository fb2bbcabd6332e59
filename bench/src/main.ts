import { cpus, totalmem } from "node:os";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { hintFor, messageOf } from "@switchyard/values";
import { z } from "zod";
import { type Figure, holds, type Part } from "./figures.ts";
import { fairness } from "./parts/fairness.ts";
import { idle, startup } from "./parts/footprint.ts";
import { jobLatency, jobRate, tenSteps } from "./parts/kubernetes.ts";
import { limits } from "./parts/limits.ts";
import { matching } from "./parts/matching.ts";
import { backtest, pages } from "./parts/queries.ts";
import { soak } from "./parts/soak.ts";
import { decisions, ingest, runs, sync } from "./parts/throughput.ts";

const LOCAL: Record<string, Part> = {
  matching,
  ingest,
  decisions,
  runs,
  fairness,
  pages,
  backtest,
  idle,
  startup,
  sync,
  limits,
  soak,
};
/** These load the cluster that KUBECONFIG names, so they run only when they are asked for. */
const ON_KUBERNETES: Record<string, Part> = { "job-latency": jobLatency, "job-rate": jobRate, "ten-steps": tenSteps };
const PARTS = new Map(Object.entries({ ...LOCAL, ...ON_KUBERNETES }));

const USAGE = `Usage: npm run bench -- [PART…] [--json] [--rounds 5] [--scale 1] [--profile FOLDER]
By default: ${Object.keys(LOCAL).join(" ")}
With KUBECONFIG: ${Object.keys(ON_KUBERNETES).join(" ")}`;

const flagsSchema = z.object({
  json: z.boolean().default(false),
  rounds: z.coerce.number().int().min(1).default(5),
  scale: z.coerce.number().positive().default(1),
  profile: z
    .string()
    .transform((folder) => resolve(folder))
    .optional(),
});

const shown = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });

function lineOf(figure: Figure): string {
  const { name, unit, value, baseline, ratio, target, cpu, timeline, samples } = figure;
  const goal =
    target && ("atLeast" in target ? `at least ${shown(target.atLeast)}` : `at most ${shown(target.atMost)}`);
  const costs = Object.entries(cpu ?? {}).map(([process, micros]) => `${process} ${micros}`);
  const points = Object.entries(timeline ?? {}).map(([point, time]) => `${point} ${shown(time)}`);
  return [
    `${name}: ${shown(value)} ${unit}`,
    baseline &&
      ratio &&
      `, ${shown(ratio.median)} times ${baseline.name} (${shown(baseline.value)}; rounds ${shown(ratio.lowest)} to ${shown(ratio.highest)})`,
    goal && `; ${holds(figure) ? "meets" : "MISSES"} ${goal}`,
    cpu && `\n  µs of processor time for each: ${costs.join(", ")}`,
    samples && `\n  in turn: ${samples.join(" ")}`,
    timeline && `\n  ms until: ${points.join(", ")}`,
  ]
    .filter(Boolean)
    .join("");
}

async function main(): Promise<void> {
  const text = { type: "string" } as const;
  const flags = {
    json: { type: "boolean" },
    help: { type: "boolean" },
    rounds: text,
    scale: text,
    profile: text,
  } as const;
  const { values, positionals } = parseArgs({ options: flags, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const parsed = flagsSchema.safeParse(values);
  if (!parsed.success) throw new Error(z.prettifyError(parsed.error));
  const { json, profile, ...counts } = parsed.data;
  const chosen = (positionals.length > 0 ? positionals : Object.keys(LOCAL)).map((name): [string, Part] => {
    const part = PARTS.get(name);
    if (!part) throw new Error(`there is no part "${name}"${hintFor(name, [...PARTS.keys()])}`);
    return [name, part];
  });
  const options = { ...counts, profile, programs: dirname(fileURLToPath(import.meta.url)) };
  const machine = {
    processor: cpus()[0]?.model,
    cores: cpus().length,
    gigabytes: Math.round(totalmem() / 2 ** 30),
    node: process.version,
  };
  const figures: object[] = [];
  for (const [part, measure] of chosen) {
    for (const figure of await measure(options)) {
      figures.push({ part, ...figure, holds: holds(figure) });
      (json ? console.error : console.log)(lineOf(figure));
    }
  }
  if (json) console.log(JSON.stringify({ machine, ...counts, figures }, null, 2));
}

process.once("SIGINT", () => process.exit(130));
await main().catch((error) => {
  console.error(messageOf(error));
  process.exit(1);
});
