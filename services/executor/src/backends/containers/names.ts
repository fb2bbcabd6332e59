import type { AttemptId, StepTask } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";
import type { Step } from "../backend.ts";

export const LABELS = {
  installation: "switchyard/installation",
  pipeline: "switchyard/pipeline",
  event: "switchyard/event",
  run: "switchyard/run",
  stage: "switchyard/stage",
  step: "switchyard/step",
  job: "switchyard/job",
} as const;
/** The host name of a background step, as an annotation or a label. */
export const HOSTNAME_KEY = "switchyard/hostname";
/** Starts the name of a claim or volume that a stage's steps share. */
export const STAGE_PREFIX = "switchyard-stage-";

const VALID_LABEL = /^[a-z0-9]([\w.-]{0,61}[a-z0-9])?$/i;

/** Lower-case letters, digits and inner hyphens. */
const slugOf = (text: string, longest: number): string =>
  text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, longest)
    .replace(/^-|-$/g, "");

/** The text itself where it is a valid label; otherwise a valid one that no other text gives. */
export const labelOf = (text: string): string =>
  VALID_LABEL.test(text) ? text : `${slugOf(text, 38) || "x"}-${deriveId(text)}`;

/** Short enough that the pod's name, with its random suffix, is a DNS label. */
export const jobNameOf = (installation: string, task: AttemptId & Pick<StepTask, "name">): string =>
  `${slugOf(task.name, 24) || "step"}-${deriveId(installation, task.runId, task.stepKey, String(task.attempt))}`;

export const stageIdOf = (installation: string, runId: string, workspaceKey: string): string =>
  deriveId(installation, runId, workspaceKey);

/** What a background step is called by those that reach it. After a dot comes the step that it belongs to, if any. */
export const hostnameOf = (name: string): string => slugOf(name.replace(/\..*/, ""), 63) || "x";

/** Whether the step may reach the background step with this name, and has no service of its own that hides it. */
export const reaches = ({ hostnames }: Step, name: string): boolean =>
  name.includes(".") ? hostnames.includes(name) : !hostnames.some((own) => own.startsWith(`${name}.`));

/** For all that is made for a stage. */
export const stageLabels = (installation: string, step: Step): Record<string, string> => ({
  [LABELS.installation]: installation,
  [LABELS.pipeline]: labelOf(step.pipeline),
  [LABELS.event]: labelOf(step.eventId),
  [LABELS.run]: step.runId,
  [LABELS.stage]: stageIdOf(installation, step.runId, step.workspace.key),
});

/** For what is made for one attempt. */
export const stepLabels = (installation: string, step: Step): Record<string, string> => ({
  ...stageLabels(installation, step),
  [LABELS.step]: labelOf(step.name),
  [LABELS.job]: jobNameOf(installation, step),
});

/** The address under which an image's registry keeps logins. */
export function registryOf(image: string): string {
  const [first = "", ...rest] = image.split("/");
  const isHost = rest.length > 0 && (/[.:]/.test(first) || first === "localhost");
  return isHost && first !== "docker.io" ? first : "https://index.docker.io/v1/";
}
