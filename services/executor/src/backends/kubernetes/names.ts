import { deriveId } from "@switchyard/values";

export const STEP_CONTAINER = "step";
export const HELPER_CONTAINER = "helper";

/** What the wrapper prints when a script has left outputs. Text from an event cannot guess it. */
export const outputsMarkOf = (jobName: string): string => deriveId("outputs", jobName);
