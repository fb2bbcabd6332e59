import { posix } from "node:path";

export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);

/** A pipeline's path in one of three plain forms: relative to the workspace, `~/…`, or absolute and outside it. */
export function plainPath(path: string, workspace: string): string {
  const home = /^(?:~|\$HOME|\$\{HOME\})(?=\/|$)/.exec(path)?.[0];
  if (home) return posix.join("~", posix.resolve("/", `./${path.slice(home.length)}`)).replace(/\/$/, "");
  const absolute = posix.resolve(workspace, path);
  if (isWithin(absolute, workspace)) return `./${posix.relative(workspace, absolute)}`;
  if (!posix.isAbsolute(path)) throw new Error(`${path} leads out of the workspace`);
  if (isWithin(workspace, absolute)) throw new Error(`${path} holds the workspace itself`);
  return absolute;
}

/** Plain paths, without those that another already holds. */
export function cachePaths(paths: string[], workspace: string): string[] {
  const plain = [...new Set(paths.map((path) => plainPath(path, workspace)))].sort();
  return plain.filter((path) => !plain.some((other) => other !== path && isWithin(path, other)));
}
