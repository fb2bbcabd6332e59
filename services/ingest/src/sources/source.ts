import { createHash } from "node:crypto";
import type { Bus } from "@switchyard/bus";
import { type Catalogue, type Draft, type Envelope, EventError } from "@switchyard/events";
import type { Ignored, RequestHeaders } from "@switchyard/forges";
import { oneOrMany } from "@switchyard/service";
import { decodeText, EncodingError, isName, NAME_RULE } from "@switchyard/values";
import { z } from "zod";

export interface HookRequest {
  headers: RequestHeaders;
  /** The `token` of the URL's query. */
  urlToken: string | undefined;
  body: Buffer;
}

export interface Reading {
  deliveryId: string;
  payload: string;
  drafts: Draft[];
  /** Called once the events are stored. */
  afterStoring?(): Promise<void>;
}

export interface Source extends Pick<Envelope, "forge" | "connector"> {
  /** Any of them is accepted, so that a secret can change without a gap. */
  secrets: string[];
  /** A header that the config names as holding the credential. */
  credentialHeader?: string | undefined;
  isAuthentic(request: HookRequest, secret: string): boolean;
  /** Gets the headers without credentials. Throws `EventError`. */
  read(body: Buffer, headers: RequestHeaders): Promise<Reading | Ignored>;
}

export interface SourceContext {
  name: string;
  bus: Bus;
  catalogue: Catalogue;
  maxDepth: number;
}

/** An empty entry of a list is left out, so that `${OLD_SECRET:-}` can stay in the file between rotations. */
export const secretsSchema = oneOrMany(z.string())
  .transform((secrets) => secrets.flatMap((secret) => secret.trim() || []))
  .refine((secrets) => secrets.length > 0, "is required, and cannot be empty");

export const nameSchema = z.string().refine(isName, `must be ${NAME_RULE}`);

export const headerNameSchema = z
  .string()
  .regex(/^[\w-]+$/, "must be the name of a header")
  .toLowerCase();

/** The delivery id of a sender that has none and repeats the body exactly. */
export const hashOf = (...parts: (string | Uint8Array)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

export function textOf(body: Buffer): string {
  try {
    return decodeText(body);
  } catch (error) {
    throw error instanceof EncodingError ? EventError.at("body", error.message) : error;
  }
}
