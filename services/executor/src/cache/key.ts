import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import type { CacheSpec } from "@switchyard/bus";
import picomatch from "picomatch";
import type { StageShell } from "../backends/backend.ts";
import { plainPath } from "./paths.ts";

const LIST_FILES = `
cd "$1"; shift
for start; do [ ! -e "$start" ] || find "$start" -name .git -prune -o -type f -print0; done`;
/** Each file's length comes first, so that moving bytes between files changes the hash. */
const PRINT_FILES = `cd "$1"; xargs -0 sh -ec 'for file; do wc -c <"$file"; cat "$file"; done' sh`;

interface KeySource {
  shell(): Promise<StageShell>;
  workspace: string;
  say(text: string): void;
}

export const hashesFiles = ({ key }: CacheSpec): boolean => key.some((part) => typeof part !== "string");

export async function computeKey({ key }: CacheSpec, source: KeySource): Promise<string> {
  let computed = "";
  for (const part of key) computed += typeof part === "string" ? part : await hashFiles(part.hashFiles, source);
  return computed;
}

/** Of the names and contents of the workspace's files that match. A pattern that starts with `!` takes files out. */
async function hashFiles(patterns: string[], source: KeySource): Promise<string> {
  const relative = (pattern: string): string => {
    const plain = plainPath(pattern.replace(/^!/, ""), source.workspace);
    if (!plain.startsWith("./")) throw new Error(`the key reads ${pattern}, which is outside the workspace`);
    return plain.slice(2) || "**";
  };
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!")).map(relative);
  const ignore = patterns.filter((pattern) => pattern.startsWith("!")).map(relative);
  const matches = picomatch([...wanted, ...wanted.map((pattern) => `${pattern}/**`)], { dot: true, ignore });
  const starts = new Set(wanted.map((pattern) => `./${picomatch.scan(pattern).base}`.replace(/\/$/, "")));

  const shell = await source.shell();
  const folder = shell.locate("./");
  const listed = (await text(shell.run(LIST_FILES, [folder, ...starts]))).split("\0");
  const files = [...new Set(listed)].filter((file) => file !== "" && matches(file.slice(2))).sort();
  if (files.length === 0) {
    source.say(`no file matches ${patterns.join(", ")}, so that part of the cache key is empty`);
    return "";
  }
  const names = Buffer.from(files.map((file) => `${file}\0`).join(""));
  const hash = createHash("sha256").update(names);
  for await (const bytes of shell.run(PRINT_FILES, [folder], Readable.from([names]))) hash.update(bytes);
  return hash.digest("hex");
}
