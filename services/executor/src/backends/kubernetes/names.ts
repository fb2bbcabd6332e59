import type { AttemptId, StepTask } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";

export const LABELS = {
  installation: "switchyard/installation",
  pipeline: "switchyard/pipeline",
  event: "switchyard/event",
  run: "switchyard/run",
  stage: "switchyard/stage",
  job: "switchyard/job",
} as const;
export const HOSTNAME_ANNOTATION = "switchyard/hostname";
export const CLAIM_PREFIX = "switchyard-stage-";
export const STEP_CONTAINER = "step";
export const HELPER_CONTAINER = "helper";

const VALID_LABEL = /^[a-z0-9]([\w.-]{0,61}[a-z0-9])?$/i;

/** Lower-case letters, digits and inner hyphens. */
export const slugOf = (text: string, longest: number): string =>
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

/** What the wrapper prints when a script has left outputs. Text from an event cannot guess it. */
export const outputsMarkOf = (jobName: string): string => deriveId("outputs", jobName);
