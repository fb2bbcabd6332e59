import { randomUUID } from "node:crypto";
import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import { newestFirst, type Paging, type StreamPage } from "../jetstream/newest-first.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";

const LONGEST_TEXT = 300;
const FILTERS = ["actor", "action", "target"] as const;

const outcomeSchema = z.object({ v: z.literal(1), status: z.int() });
const entrySchema = z.object({
  v: z.literal(1),
  id: z.string(),
  at: z.iso.datetime(),
  /** A token's name, `run:ID`, or what else keeps a document up to date. */
  actor: z.string(),
  /** Such as `secret.put` or `run.approve`. */
  action: z.string(),
  target: z.string(),
  /** Never a secret's value. */
  details: z.record(z.string(), z.string()).optional(),
});

/** `status` is the HTTP status that a request got. */
export type AuditEntry = z.infer<typeof entrySchema> & { status?: number };
export type AuditFilter = Partial<Record<(typeof FILTERS)[number], string | undefined>>;
type Deed = Pick<AuditEntry, "actor" | "action" | "target" | "details">;

const headerOf = (filter: string): string => `Switchyard-Audit-${filter}`;

/** Who did what. An entry is written before its deed, so that nothing happens without one, and is never changed. */
export class AuditStore {
  private constructor(
    private readonly entries: TypedStream<AuditEntry>,
    private readonly outcomes: TypedStream<z.infer<typeof outcomeSchema>>,
  ) {}

  static async open(provisioner: Provisioner): Promise<AuditStore> {
    return new AuditStore(
      await provisioner.log("audit", jsonCodec(entrySchema), "runs"),
      await provisioner.log("audit-outcomes", jsonCodec(outcomeSchema), "runs"),
    );
  }

  /** The entry's id. A repeat with the same `key` adds nothing. */
  async record(deed: Deed, key: string[] = [randomUUID()]): Promise<string> {
    const id = deriveId("audit", ...key);
    const entry: AuditEntry = {
      v: 1,
      id,
      at: new Date().toISOString(),
      ...deed,
      target: deed.target.slice(0, LONGEST_TEXT),
    };
    const headers = Object.fromEntries(FILTERS.map((filter) => [headerOf(filter), deriveId(entry[filter])]));
    await this.entries.write(id, entry, { ifRevision: 0, headers });
    return id;
  }

  async settle(id: string, status: number): Promise<void> {
    await this.outcomes.create(id, { v: 1, status });
  }

  page(query: Paging & AuditFilter): Promise<StreamPage<AuditEntry>> {
    const wanted = FILTERS.flatMap((filter) =>
      query[filter] ? { name: headerOf(filter), hash: deriveId(query[filter]) } : [],
    );
    return newestFirst(this.entries, query, {
      wanted:
        wanted.length > 0 ? (headers) => wanted.every(({ name, hash }) => headers?.get(name) === hash) : undefined,
      complete: async (entry) => ({ ...entry, status: (await this.outcomes.latest(entry.id))?.value.status }),
    });
  }
}
