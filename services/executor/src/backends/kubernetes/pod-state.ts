import type { Ending } from "../backend.ts";
import { NO_SHELL, noShell } from "../containers/scripts.ts";
import { endingOf } from "../runtime.ts";
import { HELPER_CONTAINER, STEP_CONTAINER } from "./names.ts";
import type { ClusterEvent, ContainerStatus, Pod } from "./objects.ts";

/** Why a step has not started, and which setting says how long that may last. Without one, the step's timeout does. */
export interface Obstacle {
  reason: string;
  patience?: "none" | "pullTimeout" | "schedulingTimeout";
}

export type ContainerState =
  { kind: "waiting"; obstacle?: Obstacle } | { kind: "running"; isReady: boolean } | { kind: "exited"; ending: Ending };

const WAITING_PATIENCE: Record<string, Obstacle["patience"]> = {
  InvalidImageName: "none",
  ErrImageNeverPull: "none",
  ErrImagePull: "pullTimeout",
  ImagePullBackOff: "pullTimeout",
  ImageInspectError: "pullTimeout",
  RegistryUnavailable: "pullTimeout",
  SignatureValidationFailed: "none",
  CreateContainerConfigError: "pullTimeout",
  CreateContainerError: "pullTimeout",
};
const START_ERRORS = ["StartError", "ContainerCannotRun"];

/** Only our own containers count: one that a service mesh has added may never end. */
export function stateOf(pod: Pod, container: string = STEP_CONTAINER): ContainerState {
  const statusOf = (name: string): ContainerStatus | undefined =>
    pod.status.containerStatuses.find((status) => status.name === name);
  const { running, terminated } = statusOf(container)?.state ?? {};
  if (terminated) return { kind: "exited", ending: exitOf(pod, container, terminated) };
  if (!running) return { kind: "waiting", obstacle: obstacleOf(pod, container) };
  const isReady = [STEP_CONTAINER, HELPER_CONTAINER].every((name) => statusOf(name)?.ready !== false);
  return { kind: "running", isReady: isReady && pod.status.podIP !== undefined };
}

/** What the cluster did to the pod, whatever its container's exit code says. */
export function disruptionOf({ status }: Pod): string | undefined {
  const target = status.conditions.find((each) => each.type === "DisruptionTarget" && each.status === "True");
  const detail = (status.message ?? target?.message ?? "no reason was given").trim();
  if (status.reason === "Evicted" || target)
    return `the pod was evicted: ${status.reason ? detail : `${detail} (${target?.reason})`}`;
  if (status.phase === "Failed" && status.reason) return `the node ended the pod (${status.reason}): ${detail}`;
  return undefined;
}

/** What the newest telling event says of a Job that has no pod, or a pod that has not started. */
export function obstacleIn(events: ClusterEvent[]): Obstacle | undefined {
  const telling = events.filter(
    ({ type, reason }) => reason === "Pulling" || (type === "Warning" && reason !== "FailedScheduling"),
  );
  const newest = telling
    .sort((one, other) => (one.lastTimestamp ?? "").localeCompare(other.lastTimestamp ?? ""))
    .at(-1);
  if (!newest) return undefined;
  const message = (newest.message ?? "").replace(/^.*?Error creating: (pods "[^"]*" is forbidden: )?/, "");
  if (newest.reason === "Pulling") return { reason: message.replace(/^Pulling/, "pulling") };
  if (newest.reason !== "FailedCreate")
    return { reason: `the pod cannot start: ${message}`, patience: "schedulingTimeout" };
  if (isQuotaFull(message)) return quotaObstacle(message);
  const isFinal = /violates PodSecurity|is invalid|denied the request|must specify/.test(message);
  return { reason: `Kubernetes refused the pod: ${message}`, patience: isFinal ? "none" : "pullTimeout" };
}

/** Kubernetes gives a full quota no code of its own. */
export const isQuotaFull = (message: string): boolean => /exceeded quota|status unknown for quota/.test(message);

export const quotaObstacle = (message: string): Obstacle => ({
  reason: `the namespace's quota is full: ${message.replace(/^.* is forbidden: /, "")}`,
});

function obstacleOf(pod: Pod, container: string): Obstacle | undefined {
  const scheduled = pod.status.conditions.find(({ type }) => type === "PodScheduled");
  if (scheduled?.status === "False") {
    const why = (scheduled.message ?? scheduled.reason ?? "").replace(/ (no new claims|preemption:).*/s, "");
    return { reason: `no node fits: ${why}`, patience: "schedulingTimeout" };
  }
  const { reason = "", message = reason } =
    pod.status.containerStatuses.find(({ name }) => name === container)?.state.waiting ?? {};
  const patience = WAITING_PATIENCE[reason];
  if (!patience) return undefined;
  const problem = reason.startsWith("CreateContainer") ? "a container cannot be made from" : "cannot pull";
  return { reason: `${problem} the image ${specOf(pod, container)?.image}: ${message}`, patience };
}

function exitOf(pod: Pod, container: string, end: NonNullable<ContainerStatus["state"]["terminated"]>): Ending {
  const ending = endingOf(end.exitCode);
  const { image, resources } = specOf(pod, container) ?? {};
  const because = (reason: string): Ending => ({ ...ending, reason });
  if (end.exitCode === 0) return ending;
  if (end.reason === "OOMKilled") {
    const limit = resources?.limits.memory;
    return because(`out of memory: ${limit ? `the step went over its limit of ${limit}` : "the node had none left"}`);
  }
  if (START_ERRORS.includes(end.reason ?? "")) {
    const hasNoShell = NO_SHELL.test(end.message ?? "");
    return {
      outcome: "failed",
      reason: hasNoShell ? noShell(image) : `the image ${image} could not start: ${end.message}`,
    };
  }
  return ending;
}

const specOf = (pod: Pod, container: string): Pod["spec"]["containers"][number] | undefined =>
  pod.spec.containers.find(({ name }) => name === container);
