import { createCipheriv, createDecipheriv, createHash, createHmac, randomBytes } from "node:crypto";

const CIPHER = "aes-256-gcm";
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export class KeyringError extends Error {}

export const newMasterKey = (): string => randomBytes(KEY_BYTES).toString("base64");

/** Seals with the current master key, and opens what it or a former key sealed. */
export class Keyring {
  private readonly keys = new Map<string, Buffer>();
  private readonly currentId: string | undefined;

  /** Each key is 32 bytes in base64. Without a current one, only a service that touches no secret can work. */
  constructor(current: string | undefined, former: string[] = []) {
    for (const key of former) this.add(key);
    this.currentId = current === undefined ? undefined : this.add(current);
  }

  /** `purpose` must be given again to open it, so that a sealed value cannot be moved to another record. */
  seal(plain: string, purpose: string): string {
    return this.sealWith(randomBytes(NONCE_BYTES), plain, purpose);
  }

  /** Like `seal`, but the same text always gives the same result. The nonce repeats only with the whole message. */
  sealRepeatably(plain: string, purpose: string): string {
    const mac = createHmac("sha256", this.key(this.currentId))
      .update(JSON.stringify([purpose, plain]))
      .digest();
    return this.sealWith(mac.subarray(0, NONCE_BYTES), plain, purpose);
  }

  private sealWith(nonce: Buffer, plain: string, purpose: string): string {
    const cipher = createCipheriv(CIPHER, this.key(this.currentId), nonce).setAAD(Buffer.from(purpose));
    const body = Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
    return `v1.${this.currentId}.${body.toString("base64")}`;
  }

  open(sealed: string, purpose: string): string {
    const [, keyId, encoded = ""] = sealed.split(".");
    const key = this.key(keyId);
    const body = Buffer.from(encoded, "base64");
    try {
      const decipher = createDecipheriv(CIPHER, key, body.subarray(0, NONCE_BYTES), { authTagLength: TAG_BYTES });
      decipher.setAAD(Buffer.from(purpose)).setAuthTag(body.subarray(-TAG_BYTES));
      return Buffer.concat([decipher.update(body.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
    } catch (cause) {
      throw new KeyringError(`the stored ${purpose} is damaged`, { cause });
    }
  }

  isCurrent(sealed: string): boolean {
    return sealed.startsWith(`v1.${this.currentId}.`);
  }

  private key(id: string | undefined): Buffer {
    if (this.currentId === undefined) throw new KeyringError("SWITCHYARD_MASTER_KEY is not set");
    const key = this.keys.get(id ?? "");
    if (key) return key;
    throw new KeyringError(`it was sealed with master key ${id}; add that key to SWITCHYARD_FORMER_MASTER_KEYS`);
  }

  private add(encoded: string): string {
    const key = Buffer.from(encoded.trim(), "base64");
    if (key.length !== KEY_BYTES) {
      throw new KeyringError("a master key must be 32 bytes in base64; make one with: openssl rand -base64 32");
    }
    const id = createHash("sha256").update(key).digest("hex").slice(0, 8);
    this.keys.set(id, key);
    return id;
  }
}
