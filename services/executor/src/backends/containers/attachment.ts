import { PassThrough } from "node:stream";
import { promisify } from "node:util";
import type { Attachment } from "../backend.ts";
import type { Printed } from "./shell.ts";

type Connect = (input: AsyncIterable<Uint8Array>, closed: AbortSignal) => AsyncIterable<Printed>;

/** The input given to `connect` never ends, only breaks, so the container's standard input is never closed. */
export function attachmentOf(connect: Connect): Attachment {
  const input = new PassThrough().on("error", () => {});
  const closing = new AbortController();
  const close = (): void => {
    closing.abort();
    input.destroy();
  };
  const lost = new Promise<never>((_resolve, reject) => {
    closing.signal.addEventListener("abort", () => reject(new Error("the connection to the step is closed")));
  });
  lost.catch(() => {});
  async function* output(): AsyncGenerator<Buffer> {
    try {
      for await (const { stream, bytes } of connect(input, closing.signal)) if (stream === "stdout") yield bytes;
    } catch (error) {
      if (!closing.signal.aborted) throw error;
    } finally {
      close();
    }
  }
  const write = promisify<Uint8Array, void>((bytes, done) => input.write(bytes, (error) => done(error, undefined)));
  return { write: (bytes) => Promise.race([write(bytes), lost]), output: output(), close };
}
