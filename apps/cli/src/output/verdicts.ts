import type { EntryVerdict } from "@switchyard/triggers";
import { print } from "./print.ts";
import { colourOf, inert, paint } from "./text.ts";

const OUTCOME_WIDTH = "debounced".length;

interface Verdict {
  pipeline: string;
  outcome: string;
  reason: string;
  runId?: string | undefined;
  entries?: EntryVerdict[];
  notes?: string[] | undefined;
}

/** Each decision with its reason, and under it each clause. */
export function printVerdicts(verdicts: Verdict[]): void {
  const width = verdicts.some(({ outcome }) => outcome.length === OUTCOME_WIDTH) ? OUTCOME_WIDTH : "started".length;
  const indent = " ".repeat(width + 2);
  for (const { pipeline, outcome, reason, runId, entries = [], notes = [] } of verdicts) {
    const run = runId ? ` (run ${runId})` : "";
    print(`${paint(colourOf(outcome), outcome.padEnd(width))}  ${inert(pipeline)}: ${inert(reason)}${run}`);
    for (const { event, clauses } of entries) {
      for (const { passed, filter, wanted, saw = "nothing" } of clauses) {
        const mark = passed ? paint("green", "yes") : paint("red", "no ");
        print(`${indent}${mark} ${inert(`${event}.${filter}: wants ${wanted}, saw ${saw}`)}`);
      }
    }
    for (const note of notes) print(indent + paint("dim", inert(note)));
  }
}
