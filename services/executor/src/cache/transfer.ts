import { posix } from "node:path";
import { buffer, text } from "node:stream/consumers";
import type { StageShell } from "../backends/backend.ts";
import { isWithin } from "./paths.ts";

const LIST_PRESENT = String.raw`for path; do [ ! -e "/$path" ] || printf '%s\0' "$path"; done`;
/** Status 1 says that a file changed as it was read, which a background step may well cause. */
const PACK = `COPYFILE_DISABLE=1 tar -c -f - -C / -- "$@" || [ $? = 1 ]`;
const UNPACK = `chmod -R u+w "$1" 2>/dev/null || :; rm -rf "$1"; mkdir -p "$1"; tar -x -f - -C "$1"; cat >/dev/null`;
/** Takes the unpacked path, its place, and the folders on the way there. A folder that exists is added to. */
const MOVE_IN = `
from=$1 to=$2; shift 2
for folder; do [ ! -L "$folder" ] || { echo "$folder is a link" >&2; exit 1; }; done
if [ ! -e "$from" ]; then exit 0; fi
if [ -d "$from" ] && [ -d "$to" ] && [ ! -L "$to" ]; then
  (cd "$from" && find . -mindepth 1 -maxdepth 1 -print0 | tar -c -f - --null -T -) | tar -x -f - -C "$to"
else
  mkdir -p "$(dirname "$to")"; rm -f "$to"; mv "$from" "$to"
fi`;
const DISCARD = `chmod -R u+w "$1"; rm -rf "$1"`;

/** The name in an archive of each path. */
export const rootsOf = (shell: StageShell, paths: string[]): string[] =>
  paths.map((path) => shell.locate(path).slice(1));

export async function presentRoots(shell: StageShell, roots: string[]): Promise<string[]> {
  return (await text(shell.run(LIST_PRESENT, roots))).split("\0").filter((root) => root !== "");
}

export const pack = (shell: StageShell, roots: string[]): AsyncIterable<Buffer> => shell.run(PACK, roots);

/** Unpacks aside first, so that an archive that breaks off leaves the stage's files as they were. */
export async function unpack(
  shell: StageShell,
  archive: AsyncIterable<Uint8Array>,
  { roots, paths, scratchName }: { roots: string[]; paths: string[]; scratchName: string },
): Promise<void> {
  const scratch = posix.join(shell.root, scratchName);
  await buffer(shell.run(UNPACK, [scratch], archive));
  for (const [index, path] of paths.entries()) {
    const place = shell.locate(path);
    await buffer(shell.run(MOVE_IN, [posix.join(scratch, roots[index] ?? ""), place, ...foldersAbove(place, shell)]));
  }
  await buffer(shell.run(DISCARD, [scratch]));
}

/** Those that a step or a cloned repository could have made into links. */
function foldersAbove(place: string, shell: StageShell): string[] {
  const parent = posix.dirname(place);
  return parent !== shell.root && isWithin(parent, shell.root) ? [parent, ...foldersAbove(parent, shell)] : [];
}
