import { hasEnded, nodesOf, type Run } from "@switchyard/bus";
import { Counter, Histogram, type ServiceContext } from "@switchyard/service";

/** Counts what each saved change of a run brought. */
export function runMetrics(
  registry: ServiceContext<unknown>["metrics"],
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
  return (before, after) => {
    if (!before) created.inc();
    if (!hasEnded(after.status)) return;
    ended.observe({ status: after.status }, ((after.endedAt ?? after.createdAt) - after.createdAt) / 1000);
    for (const { node } of nodesOf(after.root)) if (node.kind === "step") steps.inc({ status: node.status });
  };
}
