import { buffer } from "node:stream/consumers";
import { formatSize } from "@switchyard/values";
import { type Ending, type StageShell, type Step, type StepControl, StepFailure } from "../backend.ts";
import { ContainerLog } from "../containers/container-log.ts";
import { FILE_GROUP, OUTPUTS_FILE, SECRET_OUTPUTS_FILE, STAGE_ROOT } from "../containers/layout.ts";
import { probePorts, shareFiles, TERMINATE_ALL } from "../containers/scripts.ts";
import { endingOf, graceSecondsOf } from "../runtime.ts";
import { addressIn, type Container, type Details } from "./container.ts";

interface Watch {
  step: Step;
  container: Container;
  control: StepControl;
  outputBytes: number;
  /** A shell in the step's helper container. */
  shell(): Promise<StageShell>;
}

export const removed = (): StepFailure => new StepFailure("the step's container was removed", "delegate-restart");

/** Follows a started container to its end, copying its log. */
export async function watchContainer(watch: Watch): Promise<Ending> {
  const { step, container, control } = watch;
  const log = new ContainerLog({
    open: (range, signal) => container.log({ ...range, hasStdout: !step.stdio }, signal),
    isRotatedOften: false,
    hasOpening: step.script !== undefined,
    control,
  });
  log.follow();
  await control.started();
  const ended = container.untilEnded(control.leave);
  const stopped = new Promise<void>((resolve) => {
    if (control.stop.aborted) resolve();
    control.stop.addEventListener("abort", () => resolve(), { once: true });
  });
  const readiness = step.background ? [reportReadiness(watch, step.background.ports).then(() => ended)] : [];
  await Promise.race([ended, stopped, ...readiness]).catch((error) => {
    if (!control.stop.aborted) throw error;
  });
  if (control.stop.aborted) {
    await stopContainer(watch);
    await log.finish(true);
    return { outcome: "stopped" };
  }
  await log.finish(false);
  const details = await container.inspect();
  if (!details || ["removing", "dead"].includes(details.State.Status)) throw removed();
  const ending = endingIn(details);
  if (step.background) return ending;
  // A script's wrapper does this itself.
  if (!step.script && step.workspace.shared)
    await buffer((await watch.shell()).run(shareFiles([STAGE_ROOT], FILE_GROUP, true), []));

  const read = (file: string): Promise<Buffer> => container.readStart(file, watch.outputBytes + 1);
  const [plain, secret] = await Promise.all([read(OUTPUTS_FILE), read(SECRET_OUTPUTS_FILE)]);
  // A container that has gone meanwhile reads as having no outputs.
  if (!(await container.inspect())) throw removed();
  return { ...ending, files: { plain, secret } };
}

function endingIn({ State, HostConfig }: Details): Ending {
  const ending = endingOf(State.ExitCode);
  if (State.ExitCode === 0 || !State.OOMKilled) return ending;
  const cause = HostConfig.Memory
    ? `the step went over its limit of ${formatSize(HostConfig.Memory)}`
    : "the machine had none left";
  return { ...ending, reason: `out of memory: ${cause}` };
}

/** Probes from another container, since the executor may not be on the steps' network. */
async function reportReadiness({ container, control, shell }: Watch, ports: number[]): Promise<void> {
  const details = await container.inspect();
  if (details?.State.Status !== "running") return;
  if (ports.length > 0) {
    const probe = probePorts(addressIn(details.NetworkSettings) || "127.0.0.1", ports);
    await buffer((await shell()).run('until timeout 5 bash -c "$1" 2>/dev/null; do sleep 0.2; done', [probe]));
  }
  await control.ready();
}

async function stopContainer({ step, container, control }: Watch): Promise<void> {
  if (step.script) {
    // It may end the container, and so itself; the stop below is what counts.
    const terminating = container.exec(["sh", "-c", TERMINATE_ALL], [control.leave]);
    await terminating.next().catch(() => {});
    await terminating.return(undefined);
  }
  await container.stop(graceSecondsOf(step));
}
