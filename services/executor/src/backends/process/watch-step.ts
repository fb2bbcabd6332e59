import { open } from "node:fs/promises";
import { connect } from "node:net";
import type { Wakeup } from "../../wakeup.ts";
import type { Ending, Step, StepControl } from "../backend.ts";
import { endingOf, graceSecondsOf } from "../runtime.ts";
import { unlessMissing } from "./folders.ts";
import { LogFile } from "./log-file.ts";
import type { ProcessTree } from "./process-tree.ts";
import type { SupervisedStep } from "./supervised-step.ts";

const POLL_MS = 100;
/** Many steps are each polled less often, so that those that only wait do not keep a processor busy. */
const POLL_MS_PER_STEP = 2;
const LONGEST_START_MS = 30_000;

let watchedSteps = 0;

const vanished = (reason: string): Ending => ({ outcome: "failed", reason, error: "delegate-restart" });

/** Follows a started step to its end, copying its log, and leaves none of its processes behind. */
export async function watchStep(
  step: Step,
  supervised: SupervisedStep,
  control: StepControl,
  wakeup: Wakeup,
): Promise<Ending> {
  const file = await open(supervised.file("log"), "r+").catch(unlessMissing);
  if (!file)
    return vanished("the step was started, and its files are gone: another machine ran it, or they were removed");
  const log = new LogFile(file, control.log);
  const since = Date.now();
  let tree: ProcessTree | undefined;
  let stoppedAt: number | undefined;
  let isReady = !step.background;
  watchedSteps += 1;
  try {
    await control.started();
    for (; ; await wakeup.wait(Math.max(POLL_MS, watchedSteps * POLL_MS_PER_STEP))) {
      control.leave.throwIfAborted();
      tree ??= await supervised.tree();
      if (tree ? !tree.isLeaderAlive() : Date.now() - since > LONGEST_START_MS) break;
      if (tree && control.stop.aborted) {
        if (stoppedAt === undefined) await tree.signal("SIGTERM");
        stoppedAt ??= Date.now();
        if (Date.now() - stoppedAt > graceSecondsOf(step) * 1000) break;
      }
      await log.copy();
      if ((await supervised.exitCode()) !== undefined) break;
      if (!isReady && (await Promise.all((step.background?.ports ?? []).map(isListening))).every(Boolean)) {
        await control.ready();
        isReady = true;
      }
    }
    const exitCode = await supervised.exitCode();
    await tree?.signal("SIGKILL");
    await log.copy();
    if (control.stop.aborted && (stoppedAt !== undefined || exitCode !== 0)) return { outcome: "stopped" };
    if (await supervised.wasInterrupted()) return vanished("Switchyard was stopped while the step ran");
    return exitCode === undefined ? vanished("the step's process was killed from outside") : endingOf(exitCode);
  } finally {
    watchedSteps -= 1;
    await file.close();
  }
}

function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host: "localhost", port, timeout: 1000 });
    const settle = (isOpen: boolean) => (): void => {
      socket.destroy();
      resolve(isOpen);
    };
    socket.on("connect", settle(true)).on("error", settle(false)).on("timeout", settle(false));
  });
}
