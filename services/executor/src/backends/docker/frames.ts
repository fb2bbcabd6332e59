import type { Duplex } from "node:stream";
import type { Printed } from "../containers/shell.ts";
import { unreachable } from "./engine.ts";

const HEAD_BYTES = 8;
const STDOUT = 1;
const LINE_FEED = 10;
const SPACE = 32;
/** The size of each piece of a long line but the last. */
const PIECE_BYTES = 16 * 1024;

/** Splits the engine's stream into its frames: for each read, those that it has completed. */
async function* framesOf(source: AsyncIterable<Buffer>): AsyncGenerator<Printed[]> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of source) {
    held = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const frames: Printed[] = [];
    while (held.length >= HEAD_BYTES && held.length >= HEAD_BYTES + held.readUInt32BE(4)) {
      const end = HEAD_BYTES + held.readUInt32BE(4);
      frames.push({ stream: held[0] === STDOUT ? "stdout" : "stderr", bytes: held.subarray(HEAD_BYTES, end) });
      held = held.subarray(end);
    }
    if (frames.length > 0) yield frames;
  }
  if (held.length > 0) throw new Error("the engine's reply ends inside a frame");
}

/** The engine cuts a long line into frames and stamps each; only the line's first stamp is kept. */
export async function* stampedLines(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let isMidLine = false;
  for await (const frames of framesOf(source)) {
    const parts: Buffer[] = [];
    for (const { bytes } of frames) {
      const text = bytes.subarray(bytes.indexOf(SPACE) + 1);
      parts.push(isMidLine ? text : bytes);
      const isOpen = text.at(-1) !== LINE_FEED;
      isMidLine = isOpen && text.length >= PIECE_BYTES;
      // Some engines drop the line feed of a line that they have cut.
      if (isOpen && !isMidLine) parts.push(Buffer.of(LINE_FEED));
    }
    yield Buffer.concat(parts);
  }
}

/** Sends input over a connection that the engine has handed over, and gives what comes back. */
export async function* converse(
  socket: Duplex,
  signals: AbortSignal[],
  input?: AsyncIterable<Uint8Array>,
): AsyncGenerator<Printed> {
  let inputError: unknown;
  const hangUp = (): void => void socket.destroy();
  const feed = async (source: AsyncIterable<Uint8Array>): Promise<void> => {
    for await (const bytes of source) if (await new Promise((done) => socket.write(bytes, done))) return;
    socket.end();
  };
  socket.on("error", () => {});
  if (input) {
    feed(input).catch((error) => {
      inputError = error;
      hangUp();
    });
  }
  for (const signal of signals) signal.addEventListener("abort", hangUp);
  try {
    for (const signal of signals) signal.throwIfAborted();
    for await (const frames of framesOf(socket)) yield* frames;
  } catch (error) {
    throw inputError ?? unreachable(error);
  } finally {
    for (const signal of signals) signal.removeEventListener("abort", hangUp);
    hangUp();
  }
  if (inputError) throw inputError;
}
