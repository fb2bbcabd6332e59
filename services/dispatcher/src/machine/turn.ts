import type { Plan, Renderer } from "@switchyard/pipeline";
import type { Limits } from "@switchyard/service";
import type { Place } from "./place.ts";

/** How long an approval or a manual intervention waits, unless the pipeline says. */
export const DEFAULT_PATIENCE_MS = 24 * 3_600_000;

/** All that one change of a run may read. It does no I/O, and the same turn always gives the same result. */
export interface Turn {
  now: number;
  plan: Plan;
  limits: Pick<Limits, "matrixEntries" | "stepsPerRun" | "stepTimeoutMs">;
  fromForge: boolean;
  /** The run's concurrency group. */
  group?: string;
  /** `afterFailure` is what `failure()` answers there. */
  renderer(place: Place, afterFailure?: boolean): Renderer;
}
