import type { Envelope } from "./envelope.ts";

const LONGEST_CHAIN = 5;

/** Why an event with these causes may not start the pipeline. */
export function loopIn(causes: NonNullable<Envelope["causes"]>, pipeline: string): string | undefined {
  const chain = causes.map((cause) => cause.pipeline).join(" → ");
  if (causes.some((cause) => cause.pipeline === pipeline))
    return `it would be a loop: the event was caused by ${chain}`;
  return causes.length >= LONGEST_CHAIN
    ? `the chain has reached its depth limit of ${LONGEST_CHAIN} runs: ${chain}`
    : undefined;
}
