import { posix } from "node:path";
import type { V1Volume, V1VolumeMount } from "@kubernetes/client-node";
import type { Volume } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";
import type { Step } from "../backend.ts";

import { absoluteCachedFolders, HOME, OUTPUTS_FILE, placeInStage, STAGE_ROOT } from "../containers/layout.ts";

// One volume holds all that a stage's steps share.

export const STAGE_MOUNT: V1VolumeMount = { name: "stage", mountPath: STAGE_ROOT };
export const OUTPUTS_MOUNT: V1VolumeMount = { name: "outputs", mountPath: posix.dirname(OUTPUTS_FILE) };

export function stageVolume(claimName: string | undefined): V1Volume {
  return { name: "stage", ...(claimName ? { persistentVolumeClaim: { claimName } } : { emptyDir: {} }) };
}

/** What the step's container mounts, and the volumes that takes beside the stage's. */
export function stepMounts(step: Step): { mounts: V1VolumeMount[]; volumes: V1Volume[] } {
  const inStage = (mountPath: string, subPath: string): V1VolumeMount => ({ name: "stage", mountPath, subPath });
  const mounts = [inStage(step.workspace.path, "workspace"), inStage(HOME, "home"), OUTPUTS_MOUNT];
  const volumes = new Map<string, V1Volume>();
  const addVolume = (name: string, mountPath: string, source: Omit<V1Volume, "name">): void => {
    volumes.set(name, { name, ...source });
    mounts.push({ name, mountPath });
  };
  for (const folder of absoluteCachedFolders(step)) mounts.push(inStage(folder, placeInStage(folder)));
  for (const { volume, target } of step.container.mounts ?? []) {
    const mountPath = posix.resolve(step.workspace.path, target);
    const name = `volume-${deriveId(volume.name)}`;
    if (volume.kind === "temp" && step.workspace.shared) mounts.push(inStage(mountPath, name));
    else addVolume(name, mountPath, sourceOf(volume));
  }
  const { shmBytes } = step.container;
  if (shmBytes) addVolume("shm", "/dev/shm", { emptyDir: { medium: "Memory", sizeLimit: String(shmBytes) } });
  // A path can be mounted once; the pipeline's own volume wins over a cached folder.
  return {
    mounts: [...new Map(mounts.map((mount) => [mount.mountPath, mount])).values()],
    volumes: [...volumes.values()],
  };
}

function sourceOf(volume: Volume): Omit<V1Volume, "name"> {
  switch (volume.kind) {
    case "temp":
      return { emptyDir: { medium: volume.inMemory ? "Memory" : undefined, sizeLimit: volume.limitBytes?.toString() } };
    case "bind":
      return { hostPath: { path: volume.path } };
    case "claim":
      return { persistentVolumeClaim: { claimName: volume.claim } };
    case "config":
      return { configMap: { name: volume.configMap, defaultMode: volume.mode, optional: volume.optional } };
  }
}
