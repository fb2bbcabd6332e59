import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import type { RequestHeaders } from "./forge.ts";

const HEX_LENGTH = 64;
const TIMESTAMP_TOLERANCE_S = 300;

// Digests have one length, so the comparison takes the same time for any guess.
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

export const isSameSecret = (given: string | undefined, wanted: string): boolean =>
  given !== undefined && timingSafeEqual(digest(given), digest(wanted));

/** HMAC-SHA256 in hex or base64, with or without `sha256=` before it. */
export function hasHmac(signature: string | undefined, body: Uint8Array, secret: string): boolean {
  if (!signature) return false;
  const given = signature.trim().replace(/^sha256=/i, "");
  // The length of a signature is no secret.
  const isHex = given.length === HEX_LENGTH;
  const wanted = Buffer.from(
    createHmac("sha256", secret)
      .update(body)
      .digest(isHex ? "hex" : "base64"),
  );
  const offered = Buffer.from(isHex ? given.toLowerCase() : given);
  return offered.length === wanted.length && timingSafeEqual(offered, wanted);
}

/** The value of Standard Webhooks' `webhook-signature`. */
export function standardSignature(id: string, timestamp: string, body: Uint8Array | string, secret: string): string {
  const key = secret.startsWith("whsec_") ? Buffer.from(secret.slice("whsec_".length), "base64") : secret;
  return `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.`).update(body).digest("base64")}`;
}

export function hasStandardSignature(headers: RequestHeaders, body: Uint8Array, secret: string): boolean {
  const { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": signatures } = headers;
  const isRecent = Math.abs(Date.now() / 1000 - Number(timestamp)) <= TIMESTAMP_TOLERANCE_S;
  if (!id || !timestamp || !signatures || !isRecent) return false;
  const wanted = standardSignature(id, timestamp, body, secret);
  return signatures.split(" ").some((given) => isSameSecret(given, wanted));
}
