import { posix } from "node:path";
import type { Volume, Workspace } from "@switchyard/bus";
import picomatch from "picomatch";
import { isWithin } from "../../cache/paths.ts";
import { type Step, StepFailure } from "../backend.ts";
import { CLAIM_PREFIX } from "./names.ts";
import type { KubernetesSettings } from "./settings.ts";

type Allowed = KubernetesSettings["allow"];

const matches = (name: string, patterns: string[]): boolean =>
  patterns.some((pattern) => picomatch.isMatch(name, pattern, { bash: true, dot: true }));

const refusal = (what: string, list: keyof Allowed): StepFailure =>
  new StepFailure(`${what} is not allowed: an operator can add it to kubernetes.allow.${list}`, "authorization");

/** `undefined` for one that the operator has not allowed. */
export function namespaceOf({ namespace }: Workspace, own: string, allowed: Allowed): string | undefined {
  return namespace === undefined || namespace === own ? own : allowed.namespaces.find((each) => each === namespace);
}

/** Gives the step's namespace, or throws `StepFailure` for the first thing that the operator has not allowed. */
export function admit(step: Step, image: string, ownNamespace: string, allowed: Allowed): string {
  const namespace = namespaceOf(step.workspace, ownNamespace, allowed);
  if (!namespace) throw refusal(`the namespace ${step.workspace.namespace}`, "namespaces");
  if (step.container.privileged && !matches(image, allowed.privilegedImages)) {
    throw refusal(`running ${image} privileged`, "privilegedImages");
  }
  for (const { volume } of step.container.mounts ?? []) admitVolume(volume, allowed);
  return namespace;
}

function admitVolume(volume: Volume, allowed: Allowed): void {
  if (volume.kind === "bind") {
    // `..` could step back out through a link.
    const isPlain = posix.isAbsolute(volume.path) && !volume.path.split("/").includes("..");
    const isAllowed = allowed.hostPaths.some((folder) =>
      isWithin(posix.resolve(volume.path), posix.resolve("/", folder)),
    );
    if (!isPlain || !isAllowed) throw refusal(`the host path ${volume.path}`, "hostPaths");
  }
  if (volume.kind === "claim") {
    if (volume.claim.startsWith(CLAIM_PREFIX)) throw new StepFailure("a step cannot mount another stage's workspace");
    if (!matches(volume.claim, allowed.claims)) throw refusal(`the claim ${volume.claim}`, "claims");
  }
  if (volume.kind === "config" && !matches(volume.configMap, allowed.configMaps)) {
    throw refusal(`the config map ${volume.configMap}`, "configMaps");
  }
}
