import { type AttemptId, type Bus, type LogChunk, TransientError } from "@switchyard/bus";
import { formatSize } from "@switchyard/values";
import { z } from "zod";
import type { LogSink } from "../backends/backend.ts";
import { Masker } from "./masker.ts";
import { PartBuffer } from "./part-buffer.ts";

const CHUNK_BYTES = 256 * 1024;
const TAIL_PARTS = 8;
const TAIL_BYTES = 1024;
const FLUSH_AFTER_MS = 100;
const LINE_FEED = Buffer.from("\n");

/** Stored with each chunk: the source's position, the bytes kept up to it, and whether the log takes no more. */
const progressSchema = z.object({ source: z.string(), bytes: z.number(), sealed: z.boolean() });
type Progress = z.infer<typeof progressSchema>;

interface StepLogOptions {
  store: Bus["logs"];
  id: AttemptId;
  masker: Masker;
  limitBytes: number;
  /** A write failed. Nothing more is stored: open the log again, and read on from its position. */
  onBroken(error: unknown): void;
}

/** Masks one attempt's output, and stores it in batches of whole lines. */
export class StepLog implements LogSink {
  private readonly batch = new PartBuffer();
  /** The unfinished line: what is not yet stored of it, and its whole length. */
  private readonly line = new PartBuffer();
  private lineBytes = 0;
  private hasStoredPieces = false;
  private batchEndsStoredPieces = false;
  private firstPiece: number | undefined;
  private isMidLine = false;
  private recent: Buffer[] = [];
  private timer: NodeJS.Timeout | undefined;
  private writes: Promise<void> = Promise.resolve();

  private constructor(
    private readonly options: StepLogOptions,
    private progress: Progress,
    private revision: number,
  ) {}

  static fresh(options: StepLogOptions): StepLog {
    return new StepLog(options, { source: "", bytes: 0, sealed: false }, 0);
  }

  static async resume(options: StepLogOptions): Promise<StepLog> {
    const last = await options.store.lastChunk(options.id);
    if (!last) return StepLog.fresh(options);
    return new StepLog(options, progressSchema.parse(JSON.parse(last.value.position)), last.revision);
  }

  get position(): string {
    return this.progress.source;
  }

  get isFull(): boolean {
    return this.progress.sealed;
  }

  /** The last few lines, masked. */
  tail(): string {
    return Buffer.concat(this.recent.map((bytes) => bytes.subarray(-TAIL_BYTES))).toString();
  }

  lines(at: number, bytes: Buffer, position: string): void {
    this.progress.source = position;
    if (this.isFull) return;
    this.add(at, bytes);
    this.endLine();
  }

  piece(at: number, bytes: Buffer): void {
    if (this.isFull || bytes.length === 0) return;
    this.isMidLine = true;
    this.add(at, bytes);
    if (this.isFull) this.endLine();
    if (this.line.size < CHUNK_BYTES) return;
    this.flush();
    this.store({ parts: this.line.take(), unfinished: true }, this.hasStoredPieces);
    this.hasStoredPieces = true;
  }

  restartLine(): void {
    this.options.masker.reset();
    this.line.take();
    this.lineBytes = 0;
    this.hasStoredPieces = false;
    this.isMidLine = false;
  }

  say(text: string): void {
    this.lines(Date.now(), Buffer.from(`${this.isMidLine ? "\n" : ""}[switchyard] ${text}\n`), this.position);
  }

  drain(): Promise<void> {
    return this.writes;
  }

  /** Stores the rest. `lateSecrets` are those that the step made itself; they are taken out of what it has printed. */
  async close(lateSecrets: string[] = []): Promise<void> {
    if (this.isMidLine) this.lines(Date.now(), LINE_FEED, this.position);
    const late = new Masker(lateSecrets);
    const hadStored = this.revision > 0 || this.progress.bytes > this.batch.size;
    for (const { at, bytes } of this.batch.take()) this.batch.add({ at, bytes: late.mask(bytes) });
    // The position does not cover a last line without a line feed, so a later writer must not add it again.
    this.progress.sealed = true;
    this.flush();
    await this.writes;
    if (hadStored && lateSecrets.length > 0) await this.scrub(late);
  }

  /** Stores nothing more. */
  async abandon(): Promise<void> {
    clearTimeout(this.timer);
    await this.writes.catch(() => {});
  }

  private add(at: number, raw: Buffer): void {
    const { masker, limitBytes } = this.options;
    let bytes = masker.write(raw);
    const room = limitBytes - this.progress.bytes - this.lineBytes;
    if (bytes.length > room) {
      const mark = `\n[switchyard] the log is cut here, at its limit of ${formatSize(limitBytes)}\n`;
      bytes = Buffer.concat([bytes.subarray(0, room), Buffer.from(mark)]);
      this.progress.sealed = true;
    }
    this.line.add({ at, bytes });
    this.lineBytes += bytes.length;
    if (this.recent.push(bytes) > TAIL_PARTS) this.recent.shift();
  }

  private endLine(): void {
    this.batchEndsStoredPieces ||= this.hasStoredPieces;
    for (const part of this.line.take()) this.batch.add(part);
    this.progress.bytes += this.lineBytes;
    this.restartLine();
    if (this.batch.size >= CHUNK_BYTES) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), FLUSH_AFTER_MS);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.batch.size > 0) this.store({ parts: this.batch.take() }, this.batchEndsStoredPieces);
    this.batchEndsStoredPieces = false;
  }

  private store(chunk: Omit<LogChunk, "position">, continuesPieces: boolean): void {
    const { store, id, onBroken } = this.options;
    const position = JSON.stringify(this.progress);
    this.writes = this.writes.then(async () => {
      const lineFrom = continuesPieces && !chunk.unfinished ? this.firstPiece : undefined;
      const revision = await store.append(id, { ...chunk, position, lineFrom }, this.revision);
      if (revision === undefined) throw new TransientError("another executor is storing this log");
      this.revision = revision;
      if (!continuesPieces) this.firstPiece = revision;
    });
    this.writes.catch(onBroken);
  }

  private async scrub(masker: Masker): Promise<void> {
    const { store, id } = this.options;
    for await (const { bytes } of store.read(id.runId, { stepKey: id.stepKey, attempt: id.attempt })) {
      if (masker.mask(bytes) === bytes) continue;
      if (await store.rewrite(id, (old) => masker.mask(old))) return;
      throw new TransientError("another executor is storing this log");
    }
  }
}
