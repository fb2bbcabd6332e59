import { LRUCache } from "lru-cache";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { Follower } from "../jetstream/follower.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { Stored, TypedStream } from "../jetstream/typed-stream.ts";
import { latestOr } from "../jetstream/unreadable.ts";
import { isKeyOfName, keyOfName, nameOfKey } from "./names.ts";

const CACHED_CHARACTERS = 16 * 1024 * 1024;
/** No document can have this name. */
const SIGNAL = "-";

export const contentSchema = z.object({
  yaml: z.string(),
  /** A pipeline's `on:` as JSON text, so that the matcher need not compile the YAML. */
  on: z.string().optional(),
  /** Who keeps it up to date, such as a watched folder. Absent when it was written through the API. */
  owner: z.string().optional(),
  /** What the user wrote, when that was in another system's format. `yaml` is then its translation. */
  source: z.object({ dialect: z.string(), text: z.string(), file: z.string().optional() }).optional(),
  /** The templates that it uses from beside it in its repository, by name. */
  templates: z.record(z.string(), z.string()).optional(),
});

const recordSchema = z.object({
  v: z.literal(1),
  name: z.string(),
  savedAt: z.iso.datetime(),
  /** The revision before this one, or 0. */
  previous: z.int(),
  /** The token that wrote it. */
  savedBy: z.string().optional(),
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

/** One write of a document. */
export interface Revision {
  revision: number;
  savedAt: string;
  savedBy?: string;
  /** Absent for a deletion. */
  document?: StoredDocument;
}

export interface Writing {
  by?: string;
  /** The revision that the writer saw; 0 for none. */
  ifRevision?: number;
}

/** The document is no longer at the revision that the writer saw. */
export class RevisionConflict extends Error {}

/** Pipelines or templates, with every past revision. A revision number orders all the writes to the store. */
export class DocumentStore {
  private readonly past = new LRUCache<number, Stored<DocumentRecord>>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: ({ value }) => 200 + (value.content?.yaml.length ?? 0) + (value.content?.source?.text.length ?? 0),
  });

  private constructor(private readonly stream: TypedStream<DocumentRecord>) {}

  static async open(provisioner: Provisioner, name: string): Promise<DocumentStore> {
    return new DocumentStore(await provisioner.log(name, jsonCodec(recordSchema), "forever"));
  }

  /** Storing what is there already makes no new revision. */
  async put(
    name: string,
    content: DocumentContent,
    { by, ifRevision }: Writing = {},
  ): Promise<{ revision: number; created: boolean; changed: boolean }> {
    for (;;) {
      const last = await this.last(name);
      const old = last?.value.content;
      if (last && old && isSame(old, content)) {
        return { revision: last.revision, created: false, changed: false };
      }
      const current = old ? last.revision : 0;
      if (ifRevision !== undefined && ifRevision !== current) {
        throw new RevisionConflict(`"${name}" ${old ? `is at revision ${current} now` : "is no longer stored"}`);
      }
      const revision = await this.append(name, content, last?.revision ?? 0, by);
      if (revision !== undefined) return { revision, created: !old, changed: true };
    }
  }

  /** Whether there was one to delete. Its past revisions stay, for the runs and decisions that used them. */
  async delete(name: string, by?: string): Promise<boolean> {
    for (;;) {
      const current = await this.get(name);
      if (!current) return false;
      if ((await this.append(name, undefined, current.revision, by)) !== undefined) return true;
    }
  }

  async get(name: string): Promise<StoredDocument | undefined> {
    return documentOf(await this.last(name));
  }

  async at(revision: number): Promise<StoredDocument | undefined> {
    return documentOf(await this.record(revision));
  }

  /** The document as it stood when the store was at `storeRevision`. */
  async asOf(name: string, storeRevision: number): Promise<StoredDocument | undefined> {
    let record = await this.last(name);
    while (record && record.revision > storeRevision) record = await this.record(record.value.previous);
    return documentOf(record);
  }

  /** A document's writes, newest first: all, or those older than its revision `before`. */
  async *history(name: string, before?: number): AsyncGenerator<Revision> {
    let record = before === undefined ? await this.last(name) : await this.record(before);
    for (; record?.value.name === name; record = await this.record(record.value.previous)) {
      const { savedAt, savedBy } = record.value;
      if (record.revision !== before)
        yield { revision: record.revision, savedAt, savedBy, document: documentOf(record) };
    }
  }

  /** Every name that was ever stored, deleted ones too. */
  async namesEverUsed(): Promise<string[]> {
    return (await this.stream.keys()).filter(isKeyOfName).map(nameOfKey);
  }

  /** Moves the store's revision on without changing a document, to tell its followers of a change elsewhere. */
  async signal(): Promise<void> {
    await this.stream.write(SIGNAL, { v: 1, name: SIGNAL, savedAt: new Date().toISOString(), previous: 0 });
  }

  /** Calls `apply` for each current document and each later change; a deletion gives `undefined`. */
  follow(
    apply: (name: string, document: StoredDocument | undefined) => void,
    onSignal?: () => Promise<void>,
  ): Follower {
    return new Follower(this.stream, {
      apply: async (message) => {
        const value = await this.stream.decode(message);
        if (value.name === SIGNAL) await onSignal?.();
        else apply(value.name, documentOf({ value, revision: message.seq }));
      },
      forget(key) {
        if (isKeyOfName(key)) apply(nameOfKey(key), undefined);
      },
    });
  }

  /** A record that cannot be read counts as a deletion, and ends the history. */
  private last(name: string): Promise<Stored<DocumentRecord> | undefined> {
    return latestOr(this.stream, keyOfName(name), { v: 1, name, savedAt: new Date(0).toISOString(), previous: 0 });
  }

  private append(
    name: string,
    content: DocumentContent | undefined,
    previous: number,
    savedBy?: string,
  ): Promise<number | undefined> {
    const record: DocumentRecord = { v: 1, name, savedAt: new Date().toISOString(), savedBy, previous, content };
    return this.stream.write(keyOfName(name), record, { ifRevision: previous });
  }

  private async record(revision: number): Promise<Stored<DocumentRecord> | undefined> {
    if (revision === 0) return undefined;
    const record = this.past.get(revision) ?? (await this.stream.unlessUnreadable(this.stream.at(revision)));
    if (record) this.past.set(revision, record);
    return record;
  }
}

function isSame(one: DocumentContent, other: DocumentContent): boolean {
  const partsOf = ({ yaml, on, owner, source, templates }: DocumentContent): unknown[] => [
    yaml,
    on,
    owner,
    source?.dialect,
    source?.text,
    JSON.stringify(templates),
  ];
  return partsOf(one).every((part, index) => part === partsOf(other)[index]);
}

function documentOf(record: Stored<DocumentRecord> | undefined): StoredDocument | undefined {
  if (!record?.value.content) return undefined;
  const { name, savedAt, content } = record.value;
  return { name, revision: record.revision, savedAt, ...content };
}
