import { DIALECTS, type DialectName, RUNNING_DIALECTS } from "@switchyard/dialects";
import type { TreeEntry } from "@switchyard/forges";

/** Where a project keeps its pipelines. Of several in one folder the first counts, so a converted copy runs alone. */
const LOCATIONS: { home: string; dialect?: DialectName }[] = [
  { home: ".harness/" },
  ...RUNNING_DIALECTS.toReversed().flatMap((dialect) => DIALECTS[dialect].homes.map((home) => ({ home, dialect }))),
];
const YAML_FILE = /\.ya?ml$/i;

/** Every config's path holds one of these. */
export const MARKS = [...new Set(LOCATIONS.map(({ home }) => /^\.\w+/.exec(home)?.[0] ?? home))];

/** The pipeline files of one project. */
export interface Config {
  /** The project's folder; empty for the root. */
  folder: string;
  /** Such as `web/.woodpecker/` or `.drone.yml`. */
  path: string;
  /** Absent for native files. */
  dialect: DialectName | undefined;
  files: TreeEntry[];
  /** The paths of the configs beside it, which do not count. */
  shadows: string[];
}

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
export const depthOf = (folder: string): number => (folder === "" ? 0 : folder.split("/").length);

function placeOf(file: string): { folder: string; path: string; rank: number } | undefined {
  if (!YAML_FILE.test(file)) return undefined;
  for (const [rank, { home: location }] of LOCATIONS.entries()) {
    const path = location.endsWith("/") ? `${parentOf(file)}/` : file;
    if (`/${path}`.endsWith(`/${location}`)) {
      return { folder: path.slice(0, Math.max(0, path.length - location.length - 1)), path, rank };
    }
  }
  return undefined;
}

export const isConfigFile = (path: string): boolean => placeOf(path) !== undefined;
export const isConfigFolder = (path: string): boolean => MARKS.some((mark) => `/${path}`.endsWith(`/${mark}`));

/** In the order of their folders. */
export function configsAmong(entries: TreeEntry[]): Config[] {
  const placed = entries.flatMap((entry) => {
    const place = entry.isFolder ? undefined : placeOf(entry.path);
    return place ? { entry, ...place } : [];
  });
  const order = (one: string, other: string): number => Number(one > other) - Number(one < other);
  placed.sort((a, b) => order(a.folder, b.folder) || a.rank - b.rank || order(a.entry.path, b.entry.path));
  const configs = new Map<string, Config>();
  for (const { entry, folder, path, rank } of placed) {
    const config = configs.get(folder) ?? { folder, path, dialect: LOCATIONS[rank]?.dialect, files: [], shadows: [] };
    configs.set(folder, config);
    if (config.path !== path) config.shadows = [...new Set([...config.shadows, path])];
    else if (config.files.at(-1)?.path !== entry.path) config.files.push(entry);
  }
  return [...configs.values()];
}

/** The paths that a consider file lists, as `find` prints them or as people write them. */
export const consideredIn = (text: string): { path: string; line: number }[] =>
  text.split(/\r\n?|\n/).flatMap((written, at) => {
    const path = written.trim().replace(/^\.?\/+|\/$/g, "");
    return path === "" || path.startsWith("#") ? [] : { path, line: at + 1 };
  });
