import { posix } from "node:path";
import { formatSize } from "@switchyard/values";
import { Parser, type ReadEntry } from "tar";

const HARMLESS_TYPES = new Set(["File", "OldFile", "ContiguousFile", "Directory", "SymbolicLink", "Link", "FIFO"]);

/**
 * Passes a tar archive on, and throws before the first entry that could write outside `roots`. Each entry must be a
 * root, or lie directly in a folder that the archive itself has made, so no path leads through a link.
 */
export async function* checkedArchive(
  archive: AsyncIterable<Uint8Array>,
  roots: string[],
  limitBytes: number,
): AsyncGenerator<Uint8Array> {
  const folders = new Set<string>();
  const isInside = (path: string): boolean =>
    roots.includes(path) || (folders.has(posix.dirname(path)) && posix.basename(path) !== "..");
  let problem: string | undefined;
  const check = (entry: ReadEntry): void => {
    const path = entry.path.replace(/\/$/, "");
    const isSafe =
      HARMLESS_TYPES.has(entry.type) &&
      isInside(path) &&
      !folders.has(posix.normalize(path)) &&
      (entry.type !== "Link" || isInside(entry.linkpath ?? ""));
    if (!isSafe) problem ??= `its entry ${JSON.stringify(path)} could write outside the cached paths`;
    if (entry.type === "Directory") folders.add(path);
    entry.resume();
  };
  const parser = new Parser({ strict: true, onReadEntry: check });
  parser.on("ignoredEntry", check);
  parser.on("error", (error: Error) => {
    problem ??= `its archive is damaged: ${error.message}`;
  });
  let size = 0;
  for await (const bytes of archive) {
    size += bytes.length;
    if (size > limitBytes) throw new Error(`it is over the limit of ${formatSize(limitBytes)} (cache.maxSize)`);
    parser.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    if (problem) throw new Error(problem);
    yield bytes;
  }
}
