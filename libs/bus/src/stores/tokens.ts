import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { isName } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import { type Keyring, KeyringError } from "../keyring.ts";
import { keyOfName, nameOfKey } from "./names.ts";

export const ROLES = ["viewer", "operator", "admin", "sender"] as const;

const SECRET_BYTES = 32;
const NAMED_TOKEN = /^syt_(.+)_[0-9a-f]{64}$/;
const RUN_TOKEN_PREFIX = "syr_";
const RUN_TOKEN_PURPOSE = "run token";

const summarySchema = z.object({
  name: z.string(),
  role: z.enum(ROLES),
  createdAt: z.iso.datetime(),
  createdBy: z.string(),
  expiresAt: z.iso.datetime().optional(),
  revokedAt: z.iso.datetime().optional(),
});
const recordSchema = summarySchema.extend({ v: z.literal(1), hash: z.string() });

const runGrantSchema = z.object({
  /** The only run that it reads. */
  runId: z.string(),
  /** The run whose step holds it. */
  holderRunId: z.string(),
  /** Epoch milliseconds. */
  expiresAt: z.number(),
});

export type Role = (typeof ROLES)[number];
export type TokenSummary = z.infer<typeof summarySchema>;
export type RunGrant = z.infer<typeof runGrantSchema>;

// A token has 256 random bits, so a slow hash would add nothing.
const hashOf = (token: string): Buffer => createHash("sha256").update(token).digest();

export function stateOf({ revokedAt, expiresAt }: TokenSummary): "active" | "revoked" | "expired" {
  if (revokedAt) return "revoked";
  return expiresAt && Date.parse(expiresAt) <= Date.now() ? "expired" : "active";
}

/** Named tokens, of which only hashes are kept, and run tokens, which are sealed and not kept at all. */
export class TokenStore {
  private constructor(
    private readonly bucket: TypedStream<z.infer<typeof recordSchema>>,
    private readonly keyring: Keyring,
  ) {}

  static async open(provisioner: Provisioner, keyring: Keyring): Promise<TokenStore> {
    return new TokenStore(await provisioner.bucket("tokens", jsonCodec(recordSchema), "forever"), keyring);
  }

  /** The new token, or `undefined` when an active one has the name. */
  async create(summary: TokenSummary): Promise<string | undefined> {
    const key = keyOfName(summary.name);
    const former = await this.bucket.latest(key);
    if (former && stateOf(former.value) === "active") return undefined;
    const token = `syt_${summary.name}_${randomBytes(SECRET_BYTES).toString("hex")}`;
    const record = { v: 1, ...summary, hash: hashOf(token).toString("hex") } as const;
    return (await this.bucket.write(key, record, { ifRevision: former?.revision ?? 0 })) ? token : undefined;
  }

  /** Whose token this is, in whatever state. Read from the leader each time, so a revocation holds at once. */
  async identify(token: string): Promise<TokenSummary | undefined> {
    const name = NAMED_TOKEN.exec(token)?.[1] ?? "";
    const record = isName(name) ? (await this.bucket.latest(keyOfName(name)))?.value : undefined;
    return record && timingSafeEqual(Buffer.from(record.hash, "hex"), hashOf(token))
      ? summarySchema.parse(record)
      : undefined;
  }

  async describe(name: string): Promise<TokenSummary | undefined> {
    const stored = await this.bucket.latest(keyOfName(name));
    return stored && summarySchema.parse(stored.value);
  }

  async names(): Promise<string[]> {
    return (await this.bucket.keys()).map(nameOfKey);
  }

  /** Whether there is such a token. */
  async revoke(name: string): Promise<boolean> {
    const token = await this.bucket.update(keyOfName(name), (old) =>
      old && !old.revokedAt ? { ...old, revokedAt: new Date().toISOString() } : undefined,
    );
    return token !== undefined;
  }

  mintRunToken(grant: RunGrant): string {
    const sealed = this.keyring.seal(JSON.stringify(runGrantSchema.parse(grant)), RUN_TOKEN_PURPOSE);
    return RUN_TOKEN_PREFIX + Buffer.from(sealed).toString("base64url");
  }

  /** What a run token grants, expired or not. */
  openRunToken(token: string): RunGrant | undefined {
    if (!token.startsWith(RUN_TOKEN_PREFIX)) return undefined;
    const sealed = Buffer.from(token.slice(RUN_TOKEN_PREFIX.length), "base64url").toString();
    try {
      return runGrantSchema.parse(JSON.parse(this.keyring.open(sealed, RUN_TOKEN_PURPOSE)));
    } catch (error) {
      if (error instanceof KeyringError) return undefined;
      throw error;
    }
  }
}
