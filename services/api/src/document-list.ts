import type { DocumentStore, Follower, StoredDocument } from "@switchyard/bus";

export type ListedDocument = Pick<StoredDocument, "name" | "revision" | "savedAt" | "on" | "owner">;

/** The documents of a store without their texts, kept up to date. */
export class DocumentList {
  private readonly current = new Map<string, ListedDocument>();
  /** Names that were once stored, and are not now. */
  readonly deleted = new Set<string>();
  private readonly follower: Follower;

  constructor(store: DocumentStore) {
    this.follower = store.follow((name, document) => {
      if (document) {
        const { revision, savedAt, on, owner } = document;
        this.current.set(name, { name, revision, savedAt, on, owner });
        this.deleted.delete(name);
      } else {
        this.current.delete(name);
        this.deleted.add(name);
      }
    });
  }

  /** With every write that was acknowledged before the call. */
  async now(): Promise<ReadonlyMap<string, ListedDocument>> {
    await this.follower.catchUp();
    return this.current;
  }

  /** Perhaps a moment old, which is enough for a hint. */
  names(): Iterable<string> {
    return this.current.keys();
  }

  stop(): Promise<void> {
    return this.follower.stop();
  }
}
