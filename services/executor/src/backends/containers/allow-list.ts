import { posix } from "node:path";
import type { Volume } from "@switchyard/bus";
import picomatch from "picomatch";
import { isWithin } from "../../cache/paths.ts";
import { type Step, StepFailure } from "../backend.ts";
import { STAGE_PREFIX } from "./names.ts";

interface Allowed {
  privilegedImages: string[];
  hostPaths: string[];
  claims: string[];
  configMaps?: string[];
}

const matches = (name: string, patterns: string[]): boolean =>
  patterns.some((pattern) => picomatch.isMatch(name, pattern, { bash: true, dot: true }));

export const notAllowed = (what: string, setting: string): StepFailure =>
  new StepFailure(`${what} is not allowed: an operator can add it to ${setting}`, "authorization");

/** Throws `StepFailure` for the first thing that the operator has not allowed under that key of the config file. */
export function admit(step: Step, image: string, allowed: Allowed, configKey: string): void {
  const refusal: Refusal = (what, list) => notAllowed(what, `${configKey}.allow.${list}`);
  if (step.container.privileged && !matches(image, allowed.privilegedImages)) {
    throw refusal(`running ${image} privileged`, "privilegedImages");
  }
  for (const { volume } of step.container.mounts ?? []) admitVolume(volume, allowed, refusal);
}

type Refusal = (what: string, list: keyof Allowed) => StepFailure;

function admitVolume(volume: Volume, allowed: Allowed, refusal: Refusal): void {
  if (volume.kind === "bind") {
    // `..` could step back out through a link.
    const isPlain = posix.isAbsolute(volume.path) && !volume.path.split("/").includes("..");
    const isAllowed = allowed.hostPaths.some((folder) =>
      isWithin(posix.resolve(volume.path), posix.resolve("/", folder)),
    );
    if (!isPlain || !isAllowed) throw refusal(`the host path ${volume.path}`, "hostPaths");
  }
  if (volume.kind === "claim") {
    if (volume.claim.startsWith(STAGE_PREFIX)) throw new StepFailure("a step cannot mount another stage's workspace");
    if (!matches(volume.claim, allowed.claims)) throw refusal(`the claim ${volume.claim}`, "claims");
  }
  if (volume.kind === "config") {
    if (!allowed.configMaps) throw new StepFailure(`the volume ${volume.name} is a config map, which needs Kubernetes`);
    if (!matches(volume.configMap, allowed.configMaps))
      throw refusal(`the config map ${volume.configMap}`, "configMaps");
  }
}
