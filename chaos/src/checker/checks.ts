import type { Evidence, LedgerLine } from "./evidence.ts";

/** Gives one line for each breach. */
type Check = (evidence: Evidence) => string[];

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return groups;
}

const listed = (names: string[]): string => `[${names.toSorted().join(", ")}]`;
const runOf = ({ pipeline, key }: Pick<LedgerLine, "pipeline" | "key">): string => `${pipeline} for ${key}`;

const decided: Check = ({ accepted, decisions }) => {
  const byEvent = groupBy(decisions, ({ eventId }) => eventId);
  return accepted.flatMap(({ key, eventIds, pipelines }) =>
    eventIds.flatMap((id) => {
      const [decision, ...more] = byEvent.get(id) ?? [];
      if (!decision) return `${key} (${id}) has no decision`;
      if (more.length > 0) return `${key} (${id}) has ${more.length + 1} decisions`;
      if (decision.error) return `${key} (${id}): ${decision.error}`;
      const [got, wanted] = [listed(decision.pipelines), listed(pipelines)];
      return got === wanted ? [] : `${key} (${id}) matched ${got}, not ${wanted}`;
    }),
  );
};

const oneRun: Check = ({ accepted, runs }) => {
  const byEvent = groupBy(runs, ({ eventId }) => eventId);
  const known = new Set(accepted.flatMap(({ eventIds }) => eventIds));
  const wrong = accepted.flatMap(({ key, eventIds, pipelines }) => {
    const got = listed(eventIds.flatMap((id) => byEvent.get(id) ?? []).map(({ pipeline }) => pipeline));
    return got === listed(pipelines) ? [] : `${key} has runs of ${got}, not of ${listed(pipelines)}`;
  });
  const strays = runs.filter(({ eventId }) => !known.has(eventId));
  return [...wrong, ...strays.map(({ id }) => `run ${id} is for an event that no sender was told of`)];
};

const stepsOnce: Check = ({ ledger }) => {
  const begun = ledger.filter(({ edge }) => edge === "begin");
  return [...groupBy(begun, (line) => `step ${line.step} of ${runOf(line)}`)]
    .filter(([, lines]) => lines.length > 1)
    .map(([step, lines]) => `${step} began ${lines.length} times`);
};

/** No step of the workload fails, so any other end is a breach too, as is a success without the work. */
const ended: Check = ({ accepted, runs, ledger, steps }) => {
  const keys = new Map(accepted.flatMap(({ key, eventIds }) => eventIds.map((id) => [id, key] as const)));
  const done = new Set(ledger.filter(({ edge }) => edge === "end").map((line) => `${runOf(line)} ${line.step}`));
  return runs.flatMap(({ id, eventId, pipeline, status, reason }) => {
    const run = runOf({ pipeline, key: keys.get(eventId) ?? eventId });
    if (status !== "succeeded") return `run ${id} of ${run} is ${status}${reason ? `: ${reason}` : ""}`;
    const missing = steps.filter((step) => !done.has(`${run} ${step}`));
    return missing.length === 0 ? [] : `run ${id} of ${run} succeeded without its steps ${listed(missing)}`;
  });
};

/** A group's lines must come run by run: once another run has written, none before it may write again. */
const groupsApart: Check = ({ ledger }) => {
  const grouped = ledger.filter(({ group }) => group !== undefined);
  return [...groupBy(grouped, ({ group = "" }) => group)].flatMap(([group, lines]) => {
    const turns = lines.map(runOf).filter((run, at, all) => run !== all[at - 1]);
    return turns.flatMap((run, at) =>
      turns.indexOf(run) < at ? `in ${group}, ${turns[at - 1]} ran during ${run}` : [],
    );
  });
};

const freshReads: Check = ({ readings }) =>
  readings
    .filter(({ written, read, isSplit }) => read !== written && !isSplit)
    .map(({ written, read }) => `version ${read} was read after version ${written} was stored`);

const poisonAside: Check = ({ poisoned, deadLetters }) =>
  poisoned
    .filter((message) => !deadLetters.includes(message))
    .map((message) => `${message} is not in the dead letters`);

export const CHECKS = {
  "every event answered 2xx has its decision": decided,
  "each match has exactly one run": oneRun,
  "no step ran twice": stepsOnce,
  "every run ended": ended,
  "concurrency groups never overlapped": groupsApart,
  "no read was stale, unless a node was cut off": freshReads,
  "every poison message was set aside": poisonAside,
  "no process crashed": ({ crashes }) => crashes,
} satisfies Record<string, Check>;

export interface Verdict {
  check: string;
  breaches: string[];
}

export const judge = (evidence: Evidence): Verdict[] =>
  Object.entries(CHECKS).map(([check, find]) => ({ check, breaches: find(evidence) }));
