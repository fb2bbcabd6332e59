import { type StageShell, type StepControl, StepFailure } from "../backend.ts";
import { locateInStage, STAGE_ROOT } from "../containers/layout.ts";
import { shellRunner } from "../containers/shell.ts";
import type { KubernetesApi } from "./api.ts";
import { exec } from "./exec.ts";
import type { JobTracker } from "./job-tracker.ts";
import { STEP_CONTAINER } from "./names.ts";

/** A shell in a helper pod, once that runs. */
export async function podShell(api: KubernetesApi, tracker: JobTracker, control: StepControl): Promise<StageShell> {
  await tracker.untilStarted();
  if (tracker.isLost) throw await tracker.loss();
  const state = tracker.state();
  if (state.kind !== "running") {
    throw new StepFailure(`the helper pod did not run: ${state.kind === "exited" ? state.ending.reason : "stopped"}`);
  }
  await control.started();
  const target = { podPath: tracker.podPath, container: STEP_CONTAINER, signals: [control.stop, control.leave] };
  const run = shellRunner((command, input) => exec(api, { ...target, command, input }));
  return { root: STAGE_ROOT, locate: locateInStage, run };
}
