import { posix } from "node:path";
import { Header, type HeaderData, Pax } from "tar";
import { isWithin } from "../../cache/paths.ts";
import { FILE_GROUP, SCRIPT_FILE } from "../containers/layout.ts";

const BLOCK = 512;

/** The folders, and those between each and the root that holds it, parents first. */
export function withParents(folders: string[], roots: string[]): string[] {
  const upFrom = (path: string): string[] =>
    roots.some((root) => path !== root && isWithin(path, root)) ? [...upFrom(posix.dirname(path)), path] : [path];
  return [...new Set(folders.flatMap(upFrom))].sort();
}

/** A new volume belongs to root. Unpacking this gives the folders to the stage's group, and brings the script. */
export function archiveOf(folders: string[], script?: string): Buffer {
  const entries = folders.map((path) => entry({ path: `.${path}/`, type: "Directory", mode: 0o2775 }));
  if (script !== undefined)
    entries.push(entry({ path: `.${SCRIPT_FILE}`, type: "File", mode: 0o444 }, Buffer.from(script)));
  return Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]);
}

function entry(fields: HeaderData, content = Buffer.alloc(0)): Buffer {
  const header = new Header({ uid: 0, gid: FILE_GROUP, size: content.length, mtime: new Date(), ...fields });
  const block = Buffer.alloc(BLOCK);
  const needsLongName = header.encode(block);
  const longName = needsLongName ? [new Pax({ path: fields.path }).encode()] : [];
  return Buffer.concat([...longName, block, content, Buffer.alloc(-content.length & (BLOCK - 1))]);
}
