import type { Random } from "./random.ts";

const GROUPS = 12;
/** Long enough that a fault finds steps under way, and that runs of one group would overlap if they could. */
const STEP_SECONDS = 0.3;
export const STEPS = ["first", "second"];

/** What the sender sends, and what must come of it. */
export interface Delivery {
  key: string;
  resource: string;
  /** The concurrency group of its runs, in the pipelines that have one. */
  group: string;
  pipelines: string[];
}

interface Listener {
  resources: string[];
  isGrouped?: boolean;
  /** Each event is a burst of its own, so it gets its run, but only by way of a timer. */
  isDebounced?: boolean;
}

export const PIPELINES: Record<string, Listener> = {
  plain: { resources: ["web", "database"] },
  build: { resources: ["database", "cache"], isGrouped: true },
  deploy: { resources: ["queue"], isGrouped: true },
  patient: { resources: ["disk"], isDebounced: true },
};
const WATCHED = [...new Set(Object.values(PIPELINES).flatMap(({ resources }) => resources))];
/** Steps are real processes, so only one event in so many matches. */
const MATCHING_ONE_IN = 12;

export function deliveryOf(key: string, random: Random): Delivery {
  const resource = random.below(MATCHING_ONE_IN) === 0 ? random.pick(WATCHED) : "unwatched";
  const pipelines = Object.keys(PIPELINES).filter((name) => PIPELINES[name]?.resources.includes(resource));
  return { key, resource, group: `group-${random.below(GROUPS)}`, pipelines };
}

export const bodyOf = ({ key, resource, group }: Delivery): string =>
  JSON.stringify({ event: "cost_spike", resource, key, group });

/** Each step appends a line to the ledger as it begins and as it ends. The file's order is the order in time. */
export function pipelineText(name: string, { resources, isGrouped, isDebounced }: Listener, ledger: string): string {
  const [key, group] = ["<+trigger.payload.key>", "<+trigger.payload.group>"];
  const note = (step: string, edge: string): string =>
    `echo "${key} ${name} ${isGrouped ? group : "-"} ${step} ${edge}" >> "$LEDGER"`;
  const steps = STEPS.map(
    (step) => `${note(step, "begin")}; echo working; sleep ${STEP_SECONDS}; ${note(step, "end")}`,
  );
  return JSON.stringify({
    pipeline: {
      on: { cost_spike: { resources } },
      ...(isGrouped && { concurrency: { group, "on-conflict": "queue" } }),
      ...(isDebounced && { debounce: { key, window: "2s" } }),
      env: { LEDGER: ledger },
      stages: [{ steps }],
    },
  });
}
