import { posix } from "node:path";
import type { Volume } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";
import type { Step } from "../backend.ts";
import { absoluteCachedFolders, HOME, locateInStage, placeInStage, STAGE_ROOT } from "../containers/layout.ts";
import { STAGE_PREFIX, stageIdOf, stageLabels } from "../containers/names.ts";

// Each folder of a stage is a volume of its own: older engines cannot mount a part of one.

interface Mount {
  Type: "volume" | "bind" | "tmpfs";
  Target: string;
  Source?: string;
  VolumeOptions?: { NoCopy: boolean; Labels: Record<string, string> };
  TmpfsOptions?: { SizeBytes?: number; Mode: number };
}

export function stepMounts(step: Step, installation: string): Mount[] {
  const inStage = stageMounter(step, installation);
  const cached = absoluteCachedFolders(step).flatMap((folder) => {
    const place = placeInStage(folder);
    const alias = place.startsWith("home/") ? [inStage(place, posix.join(HOME, posix.relative("home", place)))] : [];
    return [inStage(place, folder), ...alias];
  });
  const asked = (step.container.mounts ?? []).map(({ volume, target }): Mount => {
    const Target = posix.resolve(step.workspace.path, target);
    if (volume.kind === "bind") return { Type: "bind", Source: volume.path, Target };
    if (volume.kind === "claim") return { Type: "volume", Source: volume.claim, Target };
    if (volume.kind === "temp" && !step.workspace.shared && (volume.inMemory || volume.limitBytes)) {
      return { Type: "tmpfs", Target, TmpfsOptions: { SizeBytes: volume.limitBytes, Mode: 0o1777 } };
    }
    return inStage(placeOfTemp(volume), Target);
  });
  return distinct([inStage("workspace", step.workspace.path), inStage("home", HOME), ...cached, ...asked]);
}

export function helperMounts(step: Step, installation: string): Mount[] {
  const inStage = stageMounter(step, installation);
  const temporary = (step.container.mounts ?? []).flatMap(({ volume }) =>
    volume.kind === "temp" ? placeOfTemp(volume) : [],
  );
  return distinct([
    ...["./", "~", ...absoluteCachedFolders(step)].map((path) => inStage(placeInStage(path), locateInStage(path))),
    ...temporary.map((place) => inStage(place, posix.join(STAGE_ROOT, place))),
  ]);
}

/** The engine makes a volume when a container first names it. */
function stageMounter(step: Step, installation: string): (place: string, target: string) => Mount {
  const stageId = stageIdOf(installation, step.runId, step.workspace.key);
  const VolumeOptions = { NoCopy: true, Labels: stageLabels(installation, step) };
  return (place, Target) => ({
    Type: "volume",
    Source: `${STAGE_PREFIX}${stageId}-${deriveId(place).slice(0, 8)}`,
    Target,
    VolumeOptions,
  });
}

const placeOfTemp = ({ name }: Volume): string => `volume-${deriveId(name)}`;

/** A path can be mounted once, and the last one wins. */
const distinct = (mounts: Mount[]): Mount[] => [...new Map(mounts.map((mount) => [mount.Target, mount])).values()];
