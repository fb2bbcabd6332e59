import { execFile } from "node:child_process";
import { constants, existsSync, openSync } from "node:fs";
import { Socket } from "node:net";
import { promisify } from "node:util";
import type { Attachment } from "../backend.ts";

/** Named pipes outlive the executor, and the step holds both ends of each, so it never sees one close. */
export async function makePipes(paths: string[]): Promise<void> {
  await promisify(execFile)("mkfifo", ["-m", "600", ...paths]).catch((error) => {
    if (!paths.every((path) => existsSync(path))) throw error;
  });
}

export function attachToPipes(stdin: string, stdout: string): Attachment {
  const { O_RDWR, O_RDONLY, O_NONBLOCK } = constants;
  const writer = new Socket({ fd: openSync(stdin, O_RDWR | O_NONBLOCK), readable: false }).on("error", () => {});
  const reader = new Socket({ fd: openSync(stdout, O_RDONLY | O_NONBLOCK), writable: false });
  let isClosed = false;
  const close = (): void => {
    isClosed = true;
    writer.destroy();
    reader.destroy();
  };
  async function* output(): AsyncGenerator<Buffer> {
    try {
      yield* reader;
    } catch (error) {
      if (!isClosed) throw error;
    } finally {
      close();
    }
  }
  const write = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => writer.write(bytes, (error) => (error ? reject(error) : resolve())));
  return { write, output: output(), close };
}
