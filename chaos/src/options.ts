import { parseArgs } from "node:util";
import { z } from "zod";
import { FAULTS, type FaultName } from "./faults/plan.ts";
import { GUARDS, type GuardName } from "./guards.ts";

const FAULT_NAMES = Object.keys(FAULTS) as FaultName[];
const GUARD_NAMES = Object.keys(GUARDS) as GuardName[];
const FULL = { events: 20_000, rounds: 5 };
const SHORT = { events: 1200, rounds: 1 };

export const USAGE = `Usage: npm run chaos -- [FAULT…] [--short] [--seed 1] [--events ${FULL.events}] [--rounds ${FULL.rounds}]
                        [--patience 60] [--without GUARD] [--keep] [--json]
Faults: ${FAULT_NAMES.join(" ")}
Guards: ${GUARD_NAMES.join(" ")}`;

const count = z.coerce.number().int().positive();
const optionsSchema = z.object({
  faults: z.array(z.enum(FAULT_NAMES)),
  seed: z.coerce.number().int().default(1),
  events: count,
  rounds: count,
  /** Seconds without progress, after the last fault, before the checker stops waiting. */
  patience: count.default(60),
  without: z.enum(GUARD_NAMES).optional(),
  keep: z.boolean().default(false),
  json: z.boolean().default(false),
  help: z.boolean().default(false),
});

type Options = z.infer<typeof optionsSchema>;
/** What decides the course of a run. */
export type Trial = Omit<Options, "keep" | "json" | "help">;

export function parseOptions(args: string[]): Options {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const texts = { seed: text, events: text, rounds: text, patience: text, without: text };
  const options = { ...texts, short: flag, keep: flag, json: flag, help: flag };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const faults = positionals.length > 0 ? [...new Set(positionals)] : FAULT_NAMES;
  const parsed = optionsSchema.safeParse({ ...(values.short ? SHORT : FULL), ...values, faults });
  if (!parsed.success) throw new Error(`${z.prettifyError(parsed.error)}\n${USAGE}`);
  return parsed.data;
}
