import { createReadStream } from "node:fs";
import { decodeText, EncodingError, formatSize, messageOf } from "@switchyard/values";
import { codeOf, Failure } from "../failure.ts";

const LARGEST_FILE = 64 * 1024 * 1024;
const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

export class UnreadableFile extends Failure {
  constructor(
    file: string,
    readonly reason: string,
    readonly line: number = 1,
  ) {
    super(`cannot read ${file}: ${reason}`);
  }
}

/** A file, or standard input for `-`, however it was saved. Throws `UnreadableFile`. */
export async function readText(file: string): Promise<string> {
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      size += chunk.length;
      if (size > LARGEST_FILE) throw new Error(`it is larger than ${formatSize(LARGEST_FILE)}`);
      chunks.push(chunk);
    }
    return decodeText(Buffer.concat(chunks));
  } catch (error) {
    const line = error instanceof EncodingError ? error.line : 1;
    throw new UnreadableFile(file, CAUSES[codeOf(error) ?? ""] ?? messageOf(error), line);
  }
}
