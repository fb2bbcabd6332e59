import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import type { Keyring } from "../keyring.ts";
import { keyOfName, nameOfKey } from "./names.ts";

/** Lists of filter patterns. A list that is present must match for a step to get the credential. */
export const restrictionsSchema = z.object({
  pipelines: z.array(z.string()).optional(),
  events: z.array(z.string()).optional(),
  images: z.array(z.string()).optional(),
  /** Bears only on the pipelines of Kubernetes resources, which get nothing unless it names their namespace. */
  namespaces: z.array(z.string()).optional(),
  /** Likewise for the pipelines that live in a repository, and its path. */
  repos: z.array(z.string()).optional(),
});

const fieldsSchema = z.record(z.string(), z.string());

const recordSchema = z.object({
  v: z.literal(1),
  savedAt: z.iso.datetime(),
  open: fieldsSchema,
  only: restrictionsSchema,
  sealed: z.string(),
});

export type Restrictions = z.infer<typeof restrictionsSchema>;

export interface Credential {
  /** Fields that may be shown, such as a connector's `type`, `url` and `username`. */
  open: Record<string, string>;
  /** A secret's `value`, or a connector's `token` and the like. */
  hidden: Record<string, string>;
  only: Restrictions;
}

export interface CredentialSummary extends Omit<Credential, "hidden"> {
  name: string;
  savedAt: string;
}

/** Secrets or connectors, encrypted at rest. */
export class CredentialStore {
  private constructor(
    private readonly kind: string,
    private readonly bucket: TypedStream<z.infer<typeof recordSchema>>,
    private readonly keyring: Keyring,
  ) {}

  static async open(provisioner: Provisioner, kind: string, keyring: Keyring): Promise<CredentialStore> {
    return new CredentialStore(kind, await provisioner.bucket(`${kind}s`, jsonCodec(recordSchema), "forever"), keyring);
  }

  async put(name: string, { open, hidden, only }: Credential): Promise<void> {
    const sealed = this.keyring.seal(JSON.stringify(hidden), this.purpose(name));
    await this.bucket.write(keyOfName(name), { v: 1, savedAt: new Date().toISOString(), open, only, sealed });
  }

  /** Throws `KeyringError` when no known key opens it. */
  async reveal(name: string): Promise<Credential | undefined> {
    const record = (await this.bucket.latest(keyOfName(name)))?.value;
    if (!record) return undefined;
    const hidden = fieldsSchema.parse(JSON.parse(this.keyring.open(record.sealed, this.purpose(name))));
    return { open: record.open, only: record.only, hidden };
  }

  async describe(name: string): Promise<CredentialSummary | undefined> {
    const record = (await this.bucket.latest(keyOfName(name)))?.value;
    return record && { name, savedAt: record.savedAt, open: record.open, only: record.only };
  }

  async names(): Promise<string[]> {
    return (await this.bucket.keys()).map(nameOfKey);
  }

  delete(name: string): Promise<void> {
    return this.bucket.remove(keyOfName(name));
  }

  /** Seals the record again with the current master key. Whether it needed that. */
  async reseal(name: string): Promise<boolean> {
    const key = keyOfName(name);
    for (;;) {
      const stored = await this.bucket.latest(key);
      if (!stored || this.keyring.isCurrent(stored.value.sealed)) return false;
      const sealed = this.keyring.seal(this.keyring.open(stored.value.sealed, this.purpose(name)), this.purpose(name));
      if (await this.bucket.write(key, { ...stored.value, sealed }, { ifRevision: stored.revision })) return true;
    }
  }

  private purpose(name: string): string {
    return `${this.kind} ${name}`;
  }
}
