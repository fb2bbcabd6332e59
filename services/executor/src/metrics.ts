import { Counter, Gauge, Histogram, type ServiceContext } from "@switchyard/service";

export interface ExecutorMetrics {
  active: Gauge;
  finished: Counter<"outcome">;
  seconds: Histogram;
  adopted: Counter;
  caches: Counter<"result">;
}

export function executorMetrics(registry: ServiceContext<unknown>["metrics"]): ExecutorMetrics {
  const registers = [registry];
  return {
    active: new Gauge({ name: "switchyard_steps_active", help: "Steps that this executor holds.", registers }),
    finished: new Counter({
      name: "switchyard_steps_finished_total",
      help: "Step attempts that ended, by outcome.",
      labelNames: ["outcome"],
      registers,
    }),
    seconds: new Histogram({
      name: "switchyard_step_duration_seconds",
      help: "Time from taking a step to its result, waiting included.",
      buckets: [0.1, 1, 5, 15, 60, 300, 900, 3600],
      registers,
    }),
    adopted: new Counter({
      name: "switchyard_steps_adopted_total",
      help: "Steps taken over from an executor that went away.",
      registers,
    }),
    caches: new Counter({
      name: "switchyard_cache_operations_total",
      help: "Cache steps, by result: restored, missed, saved, skipped or failed.",
      labelNames: ["result"],
      registers,
    }),
  };
}
