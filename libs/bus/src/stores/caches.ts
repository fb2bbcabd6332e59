import { randomUUID } from "node:crypto";
import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { type Codec, jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";

const PIECE_BYTES = 512 * 1024;
/** An archive that no entry names is kept this long, as it may still be on its way in. */
const LONGEST_SAVE_MS = 6 * 3_600_000;

const identitySchema = z.object({
  pipeline: z.string(),
  /** False for what an untrusted run saved. */
  trusted: z.boolean(),
  key: z.string(),
  paths: z.array(z.string()),
  /** Such as `linux/arm64`. */
  platform: z.string(),
});

const entrySchema = identitySchema.extend({
  v: z.literal(1),
  /** What the archive calls each of `paths`. */
  roots: z.array(z.string()),
  archive: z.string(),
  /** Before compression. */
  bytes: z.number(),
  /** Epoch milliseconds. */
  savedAt: z.number(),
  expiresAt: z.number(),
});

const restoredSchema = z.object({ v: z.literal(1), key: z.string(), hit: z.boolean() });
const bytesCodec: Codec<Uint8Array> = { encode: (bytes) => bytes, decode: (bytes) => bytes };

export type CacheIdentity = z.infer<typeof identitySchema>;
export type CacheEntry = z.infer<typeof entrySchema>;
type Restored = z.infer<typeof restoredSchema>;

const keyOf = ({ pipeline, trusted, key, platform, paths }: CacheIdentity): string =>
  deriveId(pipeline, String(trusted), key, platform, ...paths);

/**
 * Archives that pass files from run to run. They are pieces in a stream, since the client's object store reads a whole
 * object into memory when its reader is slow.
 */
export class CacheStore {
  private constructor(
    private readonly entries: TypedStream<CacheEntry>,
    private readonly archives: TypedStream<Uint8Array>,
    private readonly restores: TypedStream<Restored>,
  ) {}

  static async open(provisioner: Provisioner): Promise<CacheStore> {
    return new CacheStore(
      await provisioner.bucket("caches", jsonCodec(entrySchema), "forever"),
      await provisioner.log("cache-archives", bytesCodec, "forever"),
      await provisioner.bucket("cache-restores", jsonCodec(restoredSchema), "runs"),
    );
  }

  async find(identity: CacheIdentity): Promise<CacheEntry | undefined> {
    const entry = (await this.entries.latest(keyOf(identity)))?.value;
    return entry && entry.expiresAt > Date.now() ? entry : undefined;
  }

  /** Replaces the entry once all of `archive` is stored. If `archive` throws, the old entry stays. */
  async save(
    details: CacheIdentity & Pick<CacheEntry, "roots" | "expiresAt">,
    archive: AsyncIterable<Uint8Array>,
  ): Promise<CacheEntry> {
    const name = `${Date.now()}.${randomUUID()}`;
    let bytes = 0;
    try {
      for await (const piece of inPieces(archive)) {
        await this.archives.write(name, piece);
        bytes += piece.length;
      }
    } catch (error) {
      await this.archives.remove(name);
      throw error;
    }
    const entry: CacheEntry = { v: 1, ...details, archive: name, bytes, savedAt: Date.now() };
    const old = await this.entries.latest(keyOf(entry));
    await this.entries.write(keyOf(entry), entry);
    if (old) await this.archives.remove(old.value.archive);
    return entry;
  }

  /** Throws when the entry is replaced or cleared meanwhile. */
  async *read(entry: CacheEntry): AsyncGenerator<Uint8Array> {
    for (let revision = 0, bytes = 0; bytes < entry.bytes; ) {
      const piece = await this.archives.next(entry.archive, revision);
      if (!piece) throw new Error("it was replaced or cleared while it was being read");
      revision = piece.revision;
      bytes += piece.value.length;
      yield piece.value;
    }
  }

  /** Newest first. */
  async list(filter: { pipeline?: string; key?: string } = {}): Promise<CacheEntry[]> {
    const found: CacheEntry[] = [];
    let next = await this.entries.next(">", 0);
    for (; next; next = await this.entries.next(">", next.revision)) {
      const { pipeline, key } = next.value;
      if (pipeline === (filter.pipeline ?? pipeline) && key === (filter.key ?? key)) found.push(next.value);
    }
    return found.reverse();
  }

  /** Gives what it removed. */
  async clear(filter: { pipeline?: string; key?: string } = {}): Promise<CacheEntry[]> {
    const entries = await this.list(filter);
    for (const entry of entries) await this.remove(entry);
    return entries;
  }

  /** Removes expired entries, the oldest ones past `totalBytes`, and what interrupted saves left. */
  async prune(totalBytes: number): Promise<void> {
    const kept = new Set<string>();
    let bytes = 0;
    for (const entry of await this.list()) {
      const isExpired = entry.expiresAt <= Date.now();
      if (!isExpired) bytes += entry.bytes;
      if (isExpired || bytes > totalBytes) await this.remove(entry);
      else kept.add(entry.archive);
    }
    for (const name of await this.archives.keys()) {
      if (!kept.has(name) && Number.parseInt(name, 10) < Date.now() - LONGEST_SAVE_MS) await this.archives.remove(name);
    }
  }

  /** Keeps the key that a restore computed for the save that follows. `slot` is unique within the run. */
  async noteRestore(runId: string, slot: string, outcome: Omit<Restored, "v">): Promise<void> {
    await this.restores.write(deriveId(runId, slot), { v: 1, ...outcome });
  }

  async notedRestore(runId: string, slot: string): Promise<Restored | undefined> {
    return (await this.restores.latest(deriveId(runId, slot)))?.value;
  }

  private async remove(entry: CacheEntry): Promise<void> {
    await this.entries.remove(keyOf(entry));
    await this.archives.remove(entry.archive);
  }
}

async function* inPieces(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let size = 0;
  for await (const bytes of source) {
    held.push(bytes);
    size += bytes.length;
    if (size < PIECE_BYTES) continue;
    yield Buffer.concat(held);
    [held, size] = [[], 0];
  }
  if (size > 0) yield Buffer.concat(held);
}
