import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { Follower } from "../jetstream/follower.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import { TimedQueue } from "../jetstream/timed-queue.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import { latestOr } from "../jetstream/unreadable.ts";
import { contentSchema, type DocumentContent, type DocumentStore } from "./documents.ts";
import { keyOfName, nameOfKey } from "./names.ts";

export const MONOREPO_SELECTIONS = ["nearest", "first", "all"] as const;

const repositorySchema = z.object({
  /** Has no ".", and starts the name of each of its pipelines. */
  name: z.string(),
  /** As its events give it in `repo`. */
  path: z.string(),
  source: z.string(),
  /** Absent when it is read with git alone. */
  forge: z.string().optional(),
  connector: z.string().optional(),
  cloneUrl: z.string(),
  defaultBranch: z.string(),
  /** What it sets otherwise than the config file. */
  monorepo: z.object({
    select: z.enum([...MONOREPO_SELECTIONS, "off"]).optional(),
    fallback: z.boolean().optional(),
    depth: z.int().optional(),
    considerFile: z.string().optional(),
  }),
  /** Patterns for the other repositories whose events its pipelines may hear. */
  hears: z.array(z.string()),
  privileged: z.boolean(),
  /** The address of the webhook that was installed. */
  webhook: z.string().optional(),
  savedAt: z.iso.datetime(),
  /** The default branch as it was last read. The pipeline store is brought in line with it. */
  synced: z
    .object({
      commit: z.string().optional(),
      at: z.iso.datetime(),
      pipelines: z.array(z.object({ name: z.string(), file: z.string(), copy: z.string() })),
      problems: z.array(z.string()),
    })
    .optional(),
  /** Why the last read failed. */
  trouble: z.string().optional(),
});

/** A repository that was removed leaves a record without one. */
const recordSchema = z.object({ v: z.literal(1), repository: repositorySchema.optional() });
const copySchema = contentSchema.extend({ v: z.literal(1) });
const readSchema = z.object({
  v: z.literal(1),
  name: z.string(),
  /** The event to decide. Without one, the default branch is to be stored. */
  eventId: z.string().optional(),
  /** Epoch milliseconds. */
  since: z.number(),
  failures: z.int(),
});

export type Repository = z.infer<typeof repositorySchema>;
export type RepositoryRead = z.infer<typeof readSchema>;

/** The repositories whose own files are pipelines. */
export class RepositoryStore {
  private constructor(
    private readonly records: TypedStream<z.infer<typeof recordSchema>>,
    private readonly copies: TypedStream<z.infer<typeof copySchema>>,
    private readonly pipelines: DocumentStore,
    /** Work that needs a forge or git, apart so that it holds up no other event. */
    readonly reads: TimedQueue<RepositoryRead>,
  ) {}

  static async open(provisioner: Provisioner, pipelines: DocumentStore): Promise<RepositoryStore> {
    return new RepositoryStore(
      await provisioner.bucket("repositories", jsonCodec(recordSchema), "forever"),
      await provisioner.bucket("repository-files", jsonCodec(copySchema), "runs"),
      pipelines,
      await TimedQueue.open(provisioner, "repository-reads", jsonCodec(readSchema), "matcher"),
    );
  }

  /** Revision 0 stands for a name that was never used. */
  async get(name: string): Promise<{ repository: Repository | undefined; revision: number }> {
    const stored = await latestOr(this.records, keyOfName(name), { v: 1 });
    return { repository: stored?.value.repository, revision: stored?.revision ?? 0 };
  }

  async all(): Promise<Repository[]> {
    const records = await Promise.all((await this.records.keys()).map((key) => latestOr(this.records, key, { v: 1 })));
    return records.flatMap((record) => record?.value.repository ?? []);
  }

  /** `undefined` removes it. False when another writer came first. */
  async save(name: string, repository: Repository | undefined, ifRevision: number): Promise<boolean> {
    if ((await this.records.write(keyOfName(name), { v: 1, repository }, { ifRevision })) === undefined) return false;
    // Matchers catch up with the pipeline store for every event anyway, so this spares them a second question.
    await this.pipelines.signal();
    return true;
  }

  follow(apply: (name: string, repository: Repository | undefined) => void): Follower {
    return new Follower(this.records, {
      apply: async (message) =>
        apply(nameOfKey(this.records.keyOf(message.subject)), (await this.records.decode(message)).repository),
      forget: (key) => apply(nameOfKey(key), undefined),
    });
  }

  /** Keeps a pipeline as it stood at some commit for as long as runs are kept, counted from now. Gives its id. */
  async keepCopy(content: DocumentContent): Promise<string> {
    const id = deriveId(JSON.stringify(content));
    await this.copies.write(id, { v: 1, ...content });
    return id;
  }

  async copy(id: string): Promise<DocumentContent | undefined> {
    const stored = await this.copies.latest(id);
    return stored && contentSchema.parse(stored.value);
  }
}
