import { setTimeout as sleep } from "node:timers/promises";
import { isId } from "@switchyard/values";
import { onBus } from "../jetstream/errors.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { Stored, TypedStream } from "../jetstream/typed-stream.ts";
import { type LogChunk, type LogPart, logChunkCodec } from "../messages/log-chunk.ts";
import { type AttemptId, attemptKey } from "../messages/step-task.ts";

const FOLLOW_INTERVAL_MS = 150;
const CURSOR = /^(\d{1,15})-(\d{1,15})$/;

/**
 * One or more whole lines, each ending in a line feed. A very long line comes as several entries in a row, with no
 * other step's between them.
 */
export interface LogEntry extends LogPart {
  stepKey: string;
  attempt: number;
  /** Give it as `after` to read on from here. */
  cursor: string;
}

export interface LogQuery {
  stepKey?: string;
  attempt?: number;
  /** An entry's cursor; see `isLogCursor`. */
  after?: string;
  /** Waits for more until `isOver` says that nothing else will be written, or `signal` aborts. */
  follow?: { isOver(): Promise<boolean>; signal?: AbortSignal };
}

export const isLogCursor = (text: string): boolean => CURSOR.test(text);

/** What steps printed, already masked. */
export class LogStore {
  private constructor(private readonly stream: TypedStream<LogChunk>) {}

  static async open(provisioner: Provisioner): Promise<LogStore> {
    return new LogStore(await provisioner.log("logs", logChunkCodec, "runs"));
  }

  /** The new revision, or `undefined` when the attempt's log has gone past `ifRevision` (0 for an empty one). */
  append(id: AttemptId, chunk: LogChunk, ifRevision: number): Promise<number | undefined> {
    return this.stream.write(attemptKey(id), chunk, { ifRevision });
  }

  /** Where a writer that takes over goes on. */
  lastChunk(id: AttemptId): Promise<Stored<LogChunk> | undefined> {
    return this.stream.latest(attemptKey(id));
  }

  /** A run's log in the order stored, holding one chunk in memory at a time. */
  async *read(runId: string, { stepKey, attempt, after, follow }: LogQuery = {}): AsyncGenerator<LogEntry> {
    if (!isId(runId) || !/^[\w-]+$/.test(stepKey ?? "any")) return;
    const filter = `${runId}.${stepKey ?? "*"}.${attempt ?? "*"}`;
    const [, resumedRevision = 0, alreadyRead = 0] = CURSOR.exec(after ?? "")?.map(Number) ?? [];
    let revision = Math.max(0, resumedRevision - 1);
    let isLastPass = !follow;
    while (!follow?.signal?.aborted) {
      const chunk = await this.stream.next(filter, revision);
      if (!chunk) {
        if (isLastPass) return;
        isLastPass = (await follow?.isOver()) ?? true;
        if (!isLastPass) await sleep(FOLLOW_INTERVAL_MS);
        continue;
      }
      revision = chunk.revision;
      if (chunk.value.unfinished) continue;
      const [, step = "", number] = chunk.key.split(".");
      let count = 0;
      for await (const part of this.withEarlierPieces(chunk.key, chunk)) {
        count += 1;
        if (revision === resumedRevision && count <= alreadyRead) continue;
        yield { ...part, stepKey: step, attempt: Number(number), cursor: `${revision}-${count}` };
      }
    }
  }

  /**
   * Replaces an attempt's finished log by a changed copy, for a secret that became known only after it was printed.
   * False when another writer came between.
   */
  async rewrite(id: AttemptId, change: (bytes: Buffer) => Buffer): Promise<boolean> {
    const key = attemptKey(id);
    const last = await this.lastChunk(id);
    if (!last) return true;
    let written = last.revision;
    let firstPiece: number | undefined;
    for await (const old of this.between(key, 0, last.revision + 1)) {
      const { unfinished, lineFrom } = old;
      const parts = old.parts.map(({ at, bytes }) => ({ at, bytes: change(bytes) }));
      const copy = { parts, position: last.value.position, unfinished, lineFrom: lineFrom && firstPiece };
      const revision = await this.append(id, copy, written);
      if (revision === undefined) return false;
      written = revision;
      firstPiece = unfinished ? (firstPiece ?? revision) : undefined;
    }
    const { link, address } = this.stream;
    const originals = { filter: `${address.prefix}.${key}`, seq: last.revision + 1 };
    await onBus(() => link.manager.streams.purge(address.name, originals));
    return true;
  }

  private async *withEarlierPieces(key: string, { value, revision }: Stored<LogChunk>): AsyncGenerator<LogPart> {
    if (value.lineFrom) for await (const piece of this.between(key, value.lineFrom - 1, revision)) yield* piece.parts;
    yield* value.parts;
  }

  private async *between(key: string, after: number, before: number): AsyncGenerator<LogChunk> {
    let chunk = await this.stream.next(key, after);
    while (chunk && chunk.revision < before) {
      yield chunk.value;
      chunk = await this.stream.next(key, chunk.revision);
    }
  }
}
