import { posix } from "node:path";
import { plainPath } from "../../cache/paths.ts";
import type { Step } from "../backend.ts";
import type { Places } from "../runtime.ts";

// A step sees its stage's folders mounted apart; a helper sees them all under one root.

/** Has bash, git, curl and tar, for amd64 and arm64. */
export const DEFAULT_IMAGE = "buildpack-deps:bookworm-scm";
export const STAGE_ROOT = "/switchyard/stage";
export const HOME = "/switchyard/home";
export const SCRIPT_FILE = "/switchyard/script/script";
export const OUTPUTS_FILE = "/switchyard/step/outputs";
export const SECRET_OUTPUTS_FILE = "/switchyard/step/secret-outputs";
/** Every step is in this group, which may write to the stage's files. */
export const FILE_GROUP = 1000;

/** Since `HOME` is ours, tools write to it what a pipeline expects under the image's own home folder. */
const IMAGE_HOME = /^(?:~|\/root|\/home\/[^/]+)(?=\/|$)/;

export const placesOf = ({ workspace }: Step): Places => ({
  workspace: workspace.path,
  home: HOME,
  outputs: OUTPUTS_FILE,
  secretOutputs: SECRET_OUTPUTS_FILE,
});

export const workdirOf = ({ workspace, container }: Step): string =>
  posix.resolve(workspace.path, container.workdir ?? ".");

/** Where a container starts. The wrapper goes on to a script's own folder, and a service expects its image's. */
export function startFolderOf(step: Step): string | undefined {
  if (step.script) return step.workspace.path;
  return step.background && step.container.workdir === undefined ? undefined : workdirOf(step);
}

/** Where a plain path lies under the stage's root. */
export function placeInStage(path: string): string {
  if (IMAGE_HOME.test(path)) return path.replace(IMAGE_HOME, "home");
  return posix.join(posix.isAbsolute(path) ? "folders" : "workspace", path).replace(/\/$/, "");
}

export const locateInStage = (path: string): string => posix.join(STAGE_ROOT, placeInStage(path));

export function absoluteCachedFolders({ cachedFolders, workspace }: Step): string[] {
  return cachedFolders.flatMap((folder) => {
    try {
      const plain = plainPath(folder, workspace.path);
      return posix.isAbsolute(plain) ? plain : [];
    } catch {
      return []; // The cache's own step says what is wrong with it.
    }
  });
}

/** What the pipeline asked for and cannot have in a container. */
export function caveatsFor({ container, workspace }: Step): string[] {
  return (container.mounts ?? []).flatMap(({ volume }) =>
    volume.kind === "temp" && workspace.shared && (volume.inMemory || volume.limitBytes)
      ? `the volume ${volume.name} passes between steps, so it is on disk, with no limit of its own`
      : [],
  );
}
