import { type Bus, hasEnded, nodesOf, type Run } from "@switchyard/bus";
import { Counter, Histogram, type ServiceContext } from "@switchyard/service";
import type { Sources } from "./sources.ts";

const OUTCOMES = ["started", "skipped", "debounced", "limited", "error"];

/** Counts what each saved change of a run brought. */
export function runMetrics(
  registry: ServiceContext<unknown>["metrics"],
  bus: Bus,
  sources: Sources,
): (before: Run | undefined, after: Run) => void {
  const registers = [registry];
  const created = new Counter({ name: "switchyard_runs_created_total", help: "Runs created.", registers });
  const ended = new Histogram({
    name: "switchyard_run_duration_seconds",
    help: "Time from a run's creation to its end.",
    labelNames: ["status"],
    buckets: [0.1, 1, 5, 15, 60, 300, 900, 3600, 14_400],
    registers,
  });
  const steps = new Counter({
    name: "switchyard_run_steps_total",
    help: "Steps of ended runs.",
    labelNames: ["status"],
    registers,
  });
  const decisions = new Counter({
    name: "switchyard_decisions_total",
    help: "What became of each pipeline whose filters an event passed.",
    labelNames: ["outcome"],
    registers,
  });
  const startDelay = new Histogram({
    name: "switchyard_first_step_delay_seconds",
    help: "Time from an event's arrival to the start of its run's first step, unless a person had to approve.",
    buckets: [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300],
    registers,
  });
  // A series that begins at 1 hides its first event from rate().
  for (const outcome of OUTCOMES) decisions.inc({ outcome }, 0);
  for (const status of ["succeeded", "failed", "cancelled"]) ended.zero({ status });
  bus.runs.onRefused = (outcome) => decisions.inc({ outcome });

  async function timeFirstStep({ eventId, startedAt = 0, root }: Run): Promise<void> {
    if (nodesOf(root).some(({ node }) => node.gate || node.verdicts)) return;
    startDelay.observe((startedAt - Date.parse((await sources.event(eventId)).receivedAt)) / 1000);
  }
  return (before, after) => {
    if (!before) {
      created.inc();
      decisions.inc({ outcome: "started" });
    }
    if (after.startedAt !== undefined && before?.startedAt === undefined) timeFirstStep(after).catch(() => {});
    if (!hasEnded(after.status)) return;
    ended.observe({ status: after.status }, ((after.endedAt ?? after.createdAt) - after.createdAt) / 1000);
    for (const { node } of nodesOf(after.root)) if (node.kind === "step") steps.inc({ status: node.status });
  };
}
