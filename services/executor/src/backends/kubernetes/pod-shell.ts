import { posix } from "node:path";
import { type StageShell, type StepControl, StepFailure } from "../backend.ts";
import type { KubernetesApi } from "./api.ts";
import { CommandFailed, exec } from "./exec.ts";
import type { JobTracker } from "./job-tracker.ts";
import { placeInStage, STAGE_ROOT } from "./layout.ts";
import { STEP_CONTAINER } from "./names.ts";

const KEPT_ERROR_CHARACTERS = 500;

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
  return {
    root: STAGE_ROOT,
    locate: (path) => posix.join(STAGE_ROOT, placeInStage(path)),
    async *run(script, args, input) {
      const command = ["sh", "-ec", `umask 002\n${script}`, "sh", ...args];
      let complaint = "";
      try {
        for await (const { stream, bytes } of exec(api, { ...target, command, input })) {
          if (stream === "stdout") yield bytes;
          else complaint = (complaint + bytes).slice(0, KEPT_ERROR_CHARACTERS);
        }
      } catch (error) {
        throw error instanceof CommandFailed && complaint ? new Error(complaint.trim()) : error;
      }
    },
  };
}
