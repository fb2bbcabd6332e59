import type { RunSummary } from "@switchyard/bus";
import type { Mirrored } from "./mirror.ts";
import { type PipelineResource, type PipelineStatus, storedName } from "./resource.ts";

/** As Kubernetes writes times: to the second. */
const timestamp = (time: number): string => new Date(time).toISOString().replace(/\.\d+Z$/, "Z");

export function statusOf(
  resource: PipelineResource,
  mirrored: Mirrored,
  run: RunSummary | undefined,
  now: number,
): PipelineStatus {
  const { reason, message, revision, events, problems } = mirrored;
  const observedGeneration = resource.metadata.generation;
  const status = reason === "Stored" ? "True" : "False";
  const before = resource.status.conditions?.find(({ type }) => type === "Ready");
  const lastTransitionTime = before?.status === status ? before.lastTransitionTime : timestamp(now);
  // Runs under a name that is taken are someone else's.
  const own = revision === undefined ? undefined : run;
  return {
    observedGeneration,
    conditions: [{ type: "Ready", status, reason, message, lastTransitionTime, observedGeneration }],
    storedAs: revision === undefined ? undefined : storedName(resource.metadata),
    revision,
    events,
    problems: problems?.length ? problems : undefined,
    lastRun: own && { id: own.id, number: own.number, status: own.status, createdAt: timestamp(own.createdAt) },
  };
}
