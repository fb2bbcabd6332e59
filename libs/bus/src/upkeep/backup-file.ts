import { createHash } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";

const MAGIC = Buffer.from("switchyard-backup 1\n");
const HEAD_BYTES = 5;
const LARGEST_FRAME = 64 * 1024 * 1024;
const KINDS = ["stream", "chunk", "end"] as const;

/**
 * A backup is a line that names its format, then frames of a kind (one byte), a length (four) and a body. A `stream`
 * frame has a stream's configuration as JSON, and the `chunk` frames after it are NATS's own snapshot of that stream.
 * The `end` frame has the SHA-256 of all the frames before it.
 */
export interface Frame {
  kind: (typeof KINDS)[number];
  body: Uint8Array;
}

function encode({ kind, body }: Frame): Buffer {
  const head = Buffer.alloc(HEAD_BYTES, KINDS.indexOf(kind));
  head.writeUInt32BE(body.length, 1);
  return Buffer.concat([head, body]);
}

export async function* backupBytes(frames: AsyncIterable<Frame>): AsyncGenerator<Uint8Array> {
  const hash = createHash("sha256");
  yield MAGIC;
  for await (const frame of frames) {
    const bytes = encode(frame);
    hash.update(bytes);
    yield bytes;
  }
  yield encode({ kind: "end", body: hash.digest() });
}

/** Throws when the file is no backup, is cut short or has changed; the last only once all of it has been read. */
export async function* framesOf(path: string): AsyncGenerator<Frame> {
  const file = await open(path);
  try {
    refuseOtherFormat(path, await read(file, MAGIC.length));
    const hash = createHash("sha256");
    for (;;) {
      const head = await read(file, HEAD_BYTES);
      const [kind, length] = head.length === HEAD_BYTES ? [KINDS[head.readUInt8()], head.readUInt32BE(1)] : [];
      const body = length !== undefined && length <= LARGEST_FRAME ? await read(file, length) : undefined;
      if (kind === "end" && body?.equals(hash.digest())) return;
      if (!kind || kind === "end" || !body || body.length !== length)
        throw new Error(`${path} is damaged or cut short`);
      hash.update(head).update(body);
      yield { kind, body };
    }
  } finally {
    await file.close();
  }
}

function refuseOtherFormat(path: string, start: Buffer): void {
  if (start.equals(MAGIC)) return;
  const isNewer = String(start).startsWith("switchyard-backup ");
  throw new Error(isNewer ? `${path} was made by a newer Switchyard` : `${path} is not a Switchyard backup`);
}

async function read(file: FileHandle, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, null);
  return buffer.subarray(0, bytesRead);
}
