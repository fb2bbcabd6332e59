import { posix } from "node:path";
import { isWithin } from "../../cache/paths.ts";
import type { Step } from "../backend.ts";
import {
  FILE_GROUP,
  HOME,
  OUTPUTS_FILE,
  placesOf,
  SCRIPT_FILE,
  STAGE_ROOT,
  startFolderOf,
  workdirOf,
} from "../containers/layout.ts";
import { HOSTNAME_KEY, hostnameOf, stepLabels } from "../containers/names.ts";
import { IDLE, wrapper } from "../containers/scripts.ts";
import { environmentOf, interpreterOf } from "../runtime.ts";
import { archiveOf, withParents } from "./files.ts";
import type { WantedImage } from "./images.ts";
import { helperMounts, stepMounts } from "./mounts.ts";
import type { DockerSettings } from "./settings.ts";

/** The driver adds some 30 bytes to each line, so its files are larger than the log. */
const LOG_FILES = 4;

/** All that a step's containers depend on beside the step. */
export interface Site {
  installation: string;
  settings: DockerSettings;
  defaultImage: string;
  logBytes: number;
}

export interface ContainerSpec {
  wanted: WantedImage;
  /** The body of the create call. */
  body: object;
  /** To unpack before the start. */
  files: Buffer;
}

/** `neighbours` are `name:address` of the stage's background steps. */
export function stepSpec(step: Step, site: Site, neighbours: string[]): ContainerSpec {
  const { container, script, background, workspace, platform } = step;
  const { settings } = site;
  const mounts = stepMounts(step, site.installation);
  const folders = mounts.filter(({ VolumeOptions }) => VolumeOptions).map(({ Target }) => Target);
  const share = workspace.shared ? { folders, group: FILE_GROUP } : undefined;
  const image = container.image ?? site.defaultImage;
  const cpus = container.cpuMillis ? container.cpuMillis / 1000 : settings.resources.cpu;
  const memory = container.memoryBytes ?? settings.resources.memory;
  const body = {
    Image: image,
    Entrypoint: script
      ? ["sh", "-c", wrapper({ workdir: workdirOf(step), share, stdio: step.stdio }), "switchyard"]
      : container.entrypoint,
    Cmd: script ? [...interpreterOf(script), SCRIPT_FILE] : container.args,
    Env: environmentOf(step.env, placesOf(step)).map(({ name, value }) => `${name}=${value}`),
    OpenStdin: step.stdio,
    WorkingDir: startFolderOf(step),
    User: [container.user ?? "", ...(container.group === undefined ? [] : [container.group])].join(":"),
    Labels: {
      ...settings.labels,
      ...stepLabels(site.installation, step),
      ...(background && { [HOSTNAME_KEY]: background.hostname }),
    },
    HostConfig: {
      NetworkMode: settings.network,
      Mounts: mounts,
      GroupAdd: [String(FILE_GROUP)],
      Privileged: container.privileged,
      NanoCpus: cpus && Math.round(cpus * 1e9),
      Memory: memory,
      MemorySwap: memory,
      ShmSize: container.shmBytes,
      Dns: container.dns,
      ExtraHosts: [
        ...(background ? [`${hostnameOf(background.hostname)}:127.0.0.1`] : []),
        ...neighbours,
        ...(container.extraHosts ?? []).map(({ name, address }) => `${name}:${address}`),
      ],
      // The default driver would replace bytes that are not UTF-8.
      LogConfig: {
        Type: "local",
        Config: { "max-size": String(site.logBytes), "max-file": String(LOG_FILES), compress: "false" },
      },
    },
  };
  const workdir = [workdirOf(step)].filter((path) => isWithin(path, workspace.path));
  const writable = [posix.dirname(OUTPUTS_FILE), ...withParents([...folders, ...workdir], [HOME, workspace.path])];
  const wanted = { image, pull: container.pull, registry: container.registry };
  return {
    wanted: { ...wanted, platform: platform.arch && `${platform.os ?? "linux"}/${platform.arch}` },
    body,
    files: archiveOf(writable, script?.text),
  };
}

/** A container that only waits for commands, with all of the stage's folders. */
export function helperSpec(step: Step, site: Site): ContainerSpec {
  const mounts = helperMounts(step, site.installation);
  const body = {
    Image: site.defaultImage,
    Entrypoint: ["sh", "-c", IDLE],
    User: "0",
    Labels: { ...site.settings.labels, ...stepLabels(site.installation, step) },
    HostConfig: { NetworkMode: site.settings.network, Mounts: mounts },
  };
  const folders = withParents(
    mounts.map(({ Target }) => Target),
    [STAGE_ROOT],
  );
  return { wanted: { image: site.defaultImage }, body, files: archiveOf(folders) };
}
