import { posix } from "node:path";
import type { Volume } from "@switchyard/bus";
import picomatch from "picomatch";
import { isWithin } from "../../cache/paths.ts";
import { type Step, StepFailure } from "../backend.ts";
import { STAGE_PREFIX } from "./names.ts";

const PLUGIN_VARIABLE = /^(?:PLUGIN|CI|DRONE|HARNESS|SWITCHYARD)(?:_|$)/;
const USUAL_WORKSPACES = ["/harness", "/woodpecker", "/crow", "/drone/src", "/workspace"];

interface Allowed {
  privilegedImages: string[];
  privilegedPlugins: string[];
  hostPaths: string[];
  claims: string[];
  configMaps?: string[];
}

export const isListed = (name: string, patterns: string[]): boolean =>
  patterns.some((pattern) => picomatch.isMatch(name, pattern, { bash: true, dot: true }));

export const notAllowed = (what: string, setting: string): StepFailure =>
  new StepFailure(`${what} is not allowed: an operator can add it to ${setting}`, "authorization");

/**
 * The step as it may run: privileged, if it is a plugin that the operator has listed. Throws `StepFailure` for the
 * first thing that the operator has not allowed under that key of the config file.
 */
export function admit(step: Step, image: string, allowed: Allowed, configKey: string): Step {
  if (isPlainPlugin(step) && allowed.privilegedPlugins.some((entry) => isVersionOf(image, entry)))
    return { ...step, container: { ...step.container, privileged: true } };
  const refusal: Refusal = (what, list) => notAllowed(what, `${configKey}.allow.${list}`);
  if (step.container.privileged && !isListed(image, allowed.privilegedImages)) {
    throw refusal(`running ${image} privileged`, "privilegedImages");
  }
  for (const { volume } of step.container.mounts ?? []) admitVolume(volume, allowed, refusal);
  return step;
}

/** Nothing that the pipeline wrote can change which code the image runs: not a variable, and not a folder laid over it. */
function isPlainPlugin({ script, container, env, workspace, cachedFolders }: Step): boolean {
  const { image, entrypoint, args, mounts, kubernetes } = container;
  return (
    image !== undefined &&
    ![script, entrypoint, args, mounts, kubernetes?.secrets].some(Boolean) &&
    env.every(({ name }) => PLUGIN_VARIABLE.test(name)) &&
    USUAL_WORKSPACES.includes(workspace.path) &&
    cachedFolders.length === 0
  );
}

/** An entry without a tag stands for every tag, and `:6` or `:6.3` for the versions that start so. */
function isVersionOf(image: string, entry: string): boolean {
  const rest = image.startsWith(entry) ? image.slice(entry.length) : undefined;
  const more = /:[^/]*$/.test(entry) ? /^(?:\.\d+)*$/ : /^:[^/]+$/;
  return isListed(image, [entry]) || (rest !== undefined && more.test(rest));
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
    if (!isListed(volume.claim, allowed.claims)) throw refusal(`the claim ${volume.claim}`, "claims");
  }
  if (volume.kind === "config") {
    if (!allowed.configMaps) throw new StepFailure(`the volume ${volume.name} is a config map, which needs Kubernetes`);
    if (!isListed(volume.configMap, allowed.configMaps))
      throw refusal(`the config map ${volume.configMap}`, "configMaps");
  }
}
