import { StringDecoder } from "node:string_decoder";
import type { LogEntry } from "@switchyard/bus";

/** A piece of one step's log, as `format=json` sends it. */
export interface LogRecord {
  at: string;
  step: string;
  stage: string;
  key: string;
  attempt: number;
  /** Whole lines, unless one is very long. */
  text: string;
  cursor: string;
}

export type PlacedEntry = LogEntry & Pick<LogRecord, "step" | "stage">;

export async function* asBytes(entries: AsyncIterable<PlacedEntry>): AsyncGenerator<Uint8Array> {
  for await (const { bytes } of entries) yield bytes;
}

export async function* asTimedLines(entries: AsyncIterable<PlacedEntry>): AsyncGenerator<Uint8Array> {
  let isLineStart = true;
  for await (const { at, bytes } of entries) {
    const time = `${new Date(at).toISOString()} `;
    // Latin-1 maps each byte to one character and back, so bytes that are not UTF-8 pass unchanged.
    const text = bytes.toString("latin1");
    yield Buffer.from((isLineStart ? time : "") + text.replace(/\n(?!$)/g, `\n${time}`), "latin1");
    isLineStart = text.endsWith("\n");
  }
}

export async function* asJsonLines(entries: AsyncIterable<PlacedEntry>): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  for await (const { at, step, stage, stepKey: key, attempt, bytes, cursor } of entries) {
    const text = decoder.write(bytes);
    const record: LogRecord = { at: new Date(at).toISOString(), step, stage, key, attempt, text, cursor };
    yield `${JSON.stringify(record)}\n`;
  }
}

const LONGEST_TAIL_BYTES = 256 * 1024;

/** The last `count` lines, or as much of their end as fits in 256 KiB. */
export async function* lastLines(chunks: AsyncIterable<Uint8Array>, count: number): AsyncGenerator<Uint8Array> {
  const kept: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    kept.push(chunk);
    size += chunk.length;
    while (size - (kept[0]?.length ?? 0) >= LONGEST_TAIL_BYTES) size -= kept.shift()?.length ?? 0;
  }
  const text = Buffer.concat(kept).subarray(-LONGEST_TAIL_BYTES).toString("latin1");
  yield Buffer.from(
    text
      .split(/(?<=\n)/)
      .slice(-count)
      .join(""),
    "latin1",
  );
}
