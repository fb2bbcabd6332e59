import { z } from "zod";
import { countGarbage } from "../garbage-meter.ts";
import { type Codec, textOf } from "../jetstream/codec.ts";

const LENGTH_BYTES = 4;

/** Bytes that a step printed within one millisecond. They need not be valid UTF-8. */
export interface LogPart {
  /** Epoch milliseconds. */
  at: number;
  bytes: Buffer;
}

/** Whole lines, or one piece of a line that is too long for a chunk. */
export interface LogChunk {
  parts: LogPart[];
  /** Where the writer's source goes on after the last whole line. Only the writer can interpret it. */
  position: string;
  /** A piece. Readers pass over it until a later chunk ends its line. */
  unfinished?: boolean;
  /** The revision of the first piece of the line that this chunk ends. */
  lineFrom?: number;
}

const headSchema = z.object({
  v: z.literal(1),
  parts: z.array(z.tuple([z.number(), z.int()])),
  position: z.string(),
  unfinished: z.boolean().optional(),
  lineFrom: z.int().optional(),
});

/** The length of a JSON head, the head with each part's time and length, then the bytes as they were printed. */
export const logChunkCodec: Codec<LogChunk> = {
  encode({ parts, ...rest }) {
    const head = Buffer.from(
      JSON.stringify({ v: 1, ...rest, parts: parts.map(({ at, bytes }) => [at, bytes.length]) }),
    );
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(head.length);
    const encoded = Buffer.concat([length, head, ...parts.map(({ bytes }) => bytes)]);
    countGarbage(encoded.length);
    return encoded;
  },
  decode(data) {
    countGarbage(data.length);
    const all = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
    let offset = LENGTH_BYTES + all.readUInt32BE();
    const { v: _version, parts, ...rest } = headSchema.parse(JSON.parse(textOf(all.subarray(LENGTH_BYTES, offset))));
    const cut = ([at, length]: [number, number]): LogPart => {
      offset += length;
      return { at, bytes: all.subarray(offset - length, offset) };
    };
    return { ...rest, parts: parts.map(cut) };
  },
};
