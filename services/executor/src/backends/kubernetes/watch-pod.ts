import { type Ending, type OutputFiles, type Step, type StepControl, StepFailure } from "../backend.ts";
import { ContainerLog } from "../containers/container-log.ts";
import { STAGE_ROOT } from "../containers/layout.ts";
import { HELD_FAILURE, printOutputs, shareFiles } from "../containers/scripts.ts";
import { CommandFailed } from "../containers/shell.ts";
import { endingOf, graceSecondsOf } from "../runtime.ts";
import type { KubernetesApi } from "./api.ts";
import { needsSidecar } from "./containers.ts";
import { exec } from "./exec.ts";
import type { JobTracker } from "./job-tracker.ts";
import { HELPER_CONTAINER, outputsMarkOf, STEP_CONTAINER } from "./names.ts";

const TERMINATION_SLACK_MS = 5000;
/** The kubelet can report a container's end a moment before the eviction that caused it. */
const LONGEST_VERDICT_MS = 3000;
/** The log API cannot leave out standard output, so JSON-RPC messages are known by how they start. */
const PROTOCOL_LINE = /^\{\s*"(?:jsonrpc|id|method|params|result|error)"/;
const SIGNAL_EXIT_CODES = [137, 143];

interface Watch {
  api: KubernetesApi;
  step: Step;
  control: StepControl;
  tracker: JobTracker;
  jobName: string;
  fileGroup: number;
  outputBytes: number;
  deleteJob(): Promise<void>;
}

/** Follows a step's pod to the end of its own container, copying its log. */
export async function watchPod(watch: Watch): Promise<Ending> {
  const { api, step, control, tracker } = watch;
  await tracker.untilStarted();
  if (tracker.state().kind === "waiting") return interrupted(watch, undefined);

  const outputsMark = outputsMarkOf(watch.jobName);
  const log = new ContainerLog({
    open({ follow, sinceTime }, signal) {
      const query = { container: STEP_CONTAINER, timestamps: "true", follow: String(follow) };
      return api.stream(`${tracker.podPath}/log`, { ...query, ...(sinceTime && { sinceTime }) }, signal);
    },
    isRotatedOften: true,
    hidden: step.stdio && PROTOCOL_LINE,
    outputsMark,
    hasOpening: step.script !== undefined,
    control,
    onMark: tracker.wakeup.ring,
  });
  if (tracker.isRunning) log.follow();
  await control.started();
  if (step.background && needsSidecar(step) && tracker.isRunning) await tracker.untilStarted(HELPER_CONTAINER);
  await tracker.until(async () => {
    const state = tracker.state();
    if (control.stop.aborted || tracker.isLost || log.hasSeenMark || state.kind !== "running") return true;
    if (step.background && state.isReady) await control.ready();
    return false;
  });

  const state = tracker.state();
  if (state.kind === "exited" && (step.background || SIGNAL_EXIT_CODES.includes(state.ending.exitCode ?? 0))) {
    await tracker.until(() => tracker.isLost || tracker.pod?.status.phase !== "Running", LONGEST_VERDICT_MS);
  }
  if (control.stop.aborted || tracker.isLost) return interrupted(watch, log);
  await log.finish(false);
  if (state.kind !== "exited") {
    const held = await fetchOutputs(watch, STEP_CONTAINER);
    return { ...endingOf(Number(HELD_FAILURE.exec(held.plain.toString())?.[1] ?? 0)), files: held };
  }
  if (step.script || step.background) return state.ending;

  // A plugin's outputs are with the sidecar, which may still be starting.
  await tracker.untilStarted(HELPER_CONTAINER);
  const hasSidecar = tracker.state(HELPER_CONTAINER).kind === "running";
  if (!hasSidecar) await tracker.until(() => tracker.isLost || control.stop.aborted, LONGEST_VERDICT_MS);
  if (control.stop.aborted || tracker.isLost) return interrupted(watch, undefined);
  if (!hasSidecar) throw new StepFailure("the helper container that holds the step's outputs has ended");
  return { ...state.ending, files: await fetchOutputs(watch, HELPER_CONTAINER) };
}

/** The step was stopped, or its pod is lost. Its last words are worth a short wait. */
async function interrupted(
  { step, control, tracker, deleteJob }: Watch,
  log: ContainerLog | undefined,
): Promise<Ending> {
  const isStopped = control.stop.aborted;
  if (isStopped) await deleteJob();
  await tracker.until(() => !tracker.isRunning, graceSecondsOf(step) * 1000 + TERMINATION_SLACK_MS);
  await log?.finish(true);
  if (isStopped) return { outcome: "stopped" };
  throw await tracker.loss();
}

async function fetchOutputs(watch: Watch, container: string): Promise<OutputFiles> {
  const { api, step, control, tracker, fileGroup, outputBytes } = watch;
  const share = container === HELPER_CONTAINER && step.workspace.shared ? shareFiles([STAGE_ROOT], fileGroup) : "";
  const command = ["sh", "-ec", `${share}\n${printOutputs(outputBytes + 1)}`];
  const request = { podPath: tracker.podPath, container, command, signals: [control.stop, control.leave] };
  const printed = { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) };
  try {
    for await (const { stream, bytes } of exec(api, request)) {
      printed[stream] = Buffer.concat([printed[stream], bytes]);
      // The container's own tools cannot be trusted to stop.
      if (printed[stream].length > outputBytes) break;
    }
  } catch (error) {
    if (!(error instanceof CommandFailed || error instanceof StepFailure)) throw error;
    throw tracker.isLost
      ? await tracker.loss()
      : new StepFailure(`the step's outputs could not be read: ${error.message}`);
  }
  return { plain: printed.stdout, secret: printed.stderr };
}
