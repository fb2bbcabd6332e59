import { LRUCache } from "lru-cache";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { Follower } from "../jetstream/follower.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { Stored, TypedStream } from "../jetstream/typed-stream.ts";
import { keyOfName, nameOfKey } from "./names.ts";

const CACHED_CHARACTERS = 16 * 1024 * 1024;

const contentSchema = z.object({
  yaml: z.string(),
  /** A pipeline's `on:` as JSON text, so that the matcher need not compile the YAML. */
  on: z.string().optional(),
  /** Who keeps it up to date, such as a watched folder. Absent when it was written through the API. */
  owner: z.string().optional(),
});

const recordSchema = z.object({
  v: z.literal(1),
  name: z.string(),
  savedAt: z.iso.datetime(),
  /** The revision before this one, or 0. */
  previous: z.int(),
  /** Absent when this revision is a deletion. */
  content: contentSchema.optional(),
});

type DocumentRecord = z.infer<typeof recordSchema>;
export type DocumentContent = z.infer<typeof contentSchema>;

export interface StoredDocument extends DocumentContent {
  name: string;
  revision: number;
  savedAt: string;
}

/** Pipelines or templates, with every past revision. A revision number orders all the writes to the store. */
export class DocumentStore {
  private readonly past = new LRUCache<number, Stored<DocumentRecord>>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: ({ value }) => 200 + (value.content?.yaml.length ?? 0),
  });

  private constructor(private readonly stream: TypedStream<DocumentRecord>) {}

  static async open(provisioner: Provisioner, name: string): Promise<DocumentStore> {
    return new DocumentStore(await provisioner.log(name, jsonCodec(recordSchema), "forever"));
  }

  /** Storing what is there already makes no new revision. */
  async put(name: string, content: DocumentContent): Promise<{ revision: number; created: boolean; changed: boolean }> {
    for (;;) {
      const last = await this.stream.latest(keyOfName(name));
      const old = last?.value.content;
      if (last && old?.yaml === content.yaml && old.on === content.on && old.owner === content.owner) {
        return { revision: last.revision, created: false, changed: false };
      }
      const revision = await this.append(name, content, last?.revision ?? 0);
      if (revision !== undefined) return { revision, created: !old, changed: true };
    }
  }

  /** Whether there was one to delete. Its past revisions stay, for the runs and decisions that used them. */
  async delete(name: string): Promise<boolean> {
    for (;;) {
      const current = await this.get(name);
      if (!current) return false;
      if ((await this.append(name, undefined, current.revision)) !== undefined) return true;
    }
  }

  async get(name: string): Promise<StoredDocument | undefined> {
    return documentOf(await this.stream.latest(keyOfName(name)));
  }

  async at(revision: number): Promise<StoredDocument | undefined> {
    return documentOf(await this.record(revision));
  }

  /** The document as it stood when the store was at `storeRevision`. */
  async asOf(name: string, storeRevision: number): Promise<StoredDocument | undefined> {
    let record = await this.stream.latest(keyOfName(name));
    while (record && record.revision > storeRevision) record = await this.record(record.value.previous);
    return documentOf(record);
  }

  /** Every name that was ever stored, deleted ones too. */
  async namesEverUsed(): Promise<string[]> {
    return (await this.stream.keys()).map(nameOfKey);
  }

  /** Calls `apply` for each current document and each later change; a deletion gives `undefined`. */
  follow(apply: (name: string, document: StoredDocument | undefined) => void): Follower {
    return new Follower(this.stream, {
      apply: async (message) => {
        const value = await this.stream.decode(message);
        apply(value.name, documentOf({ value, revision: message.seq }));
      },
    });
  }

  private append(name: string, content: DocumentContent | undefined, previous: number): Promise<number | undefined> {
    const record: DocumentRecord = { v: 1, name, savedAt: new Date().toISOString(), previous, content };
    return this.stream.write(keyOfName(name), record, { ifRevision: previous });
  }

  private async record(revision: number): Promise<Stored<DocumentRecord> | undefined> {
    if (revision === 0) return undefined;
    const record = this.past.get(revision) ?? (await this.stream.at(revision));
    if (record) this.past.set(revision, record);
    return record;
  }
}

function documentOf(record: Stored<DocumentRecord> | undefined): StoredDocument | undefined {
  if (!record?.value.content) return undefined;
  const { name, savedAt, content } = record.value;
  return { name, revision: record.revision, savedAt, ...content };
}
