import { quoted } from "@switchyard/events";
import { type Config, depthOf, parentOf } from "./configs.ts";
import type { Monorepo } from "./settings.ts";

export interface Choice {
  config: Config;
  isSelected: boolean;
  reason: string;
}

/** Which configs of a monorepo a change selects, and why. `changed` is `undefined` when the files are not known. */
export function selectConfigs(configs: Config[], changed: string[] | undefined, monorepo: Monorepo): Choice[] {
  if (changed === undefined) {
    return configs.map((config) => ({ config, isSelected: true, reason: "the event has no list of changed files" }));
  }
  if (changed.length === 0) return configs.map((config) => fallBack(config, monorepo));

  const folders = new Set(configs.map(({ folder }) => folder));
  const [nearestTo, above] = [new Map<string, string>(), new Map<string, string>()];
  for (const file of changed) {
    const found = foldersAbove(file).filter((folder) => folders.has(folder));
    for (const [at, folder] of found.entries()) {
      const causes = at === 0 ? nearestTo : above;
      if (!causes.has(folder)) causes.set(folder, file);
    }
  }
  const [first] = nearestTo.keys();
  return configs.map((config): Choice => {
    const { folder } = config;
    const [own, lower] = [nearestTo.get(folder), above.get(folder)];
    const choice = (isSelected: boolean, reason: string): Choice => ({ config, isSelected, reason });
    if (own !== undefined && monorepo.select === "first" && folder !== first) {
      return choice(false, `only the first config is selected, which is in ${quoted(first || ".")}`);
    }
    const cause = own ?? (monorepo.select === "all" ? lower : undefined);
    if (cause !== undefined) return choice(true, `${quoted(cause)} changed`);
    if (lower !== undefined) return choice(false, `a nearer config is selected for ${quoted(lower)}`);
    return choice(false, `no file changed in ${quoted(folder)}`);
  });
}

function fallBack(config: Config, { fallback, depth }: Monorepo): Choice {
  if (!fallback) return { config, isSelected: false, reason: "no file changed, and the fallback is off" };
  const isSelected = depthOf(config.folder) <= depth;
  const reach = isSelected ? "takes every config down to" : "stops at";
  return { config, isSelected, reason: `no file changed, and the fallback ${reach} depth ${depth}` };
}

/** Nearest first. */
function foldersAbove(file: string): string[] {
  const folders = [parentOf(file)];
  for (let last = folders[0]; last; last = folders.at(-1)) folders.push(parentOf(last));
  return folders;
}
