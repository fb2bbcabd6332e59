import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { jsonCodec } from "./codec.ts";
import { BusUnavailableError } from "./errors.ts";
import type { Link } from "./link.ts";

const WRONG_LAST_SEQUENCE = 10071;
/** A cluster's leader has another write of this key in hand, which may yet be lost. So this is no conflict so far. */
const OTHER_WRITE_PENDING = 10164;
const PENDING_PATIENCE_MS = 500;

export const apiErrorSchema = z.object({ err_code: z.number().optional(), description: z.string() });

const acknowledgement = jsonCodec(z.object({ seq: z.number().optional(), error: apiErrorSchema.optional() }));

export interface WriteOptions {
  /** Write only if this is the key's last revision; 0 means that the key must be new. */
  ifRevision?: number;
  /** Lets JetStream drop a repeat within its duplicate window. An optimisation only. */
  messageId?: string;
  headers?: Record<string, string>;
}

/** The message's revision once JetStream has stored it, or `undefined` when `ifRevision` did not hold. */
export async function publish(
  { requester }: Link,
  subject: string,
  data: Uint8Array,
  { ifRevision, messageId, headers: given }: WriteOptions,
): Promise<number | undefined> {
  const headers = { ...given };
  if (ifRevision !== undefined) headers["Nats-Expected-Last-Subject-Sequence"] = String(ifRevision);
  if (messageId !== undefined) headers["Nats-Msg-Id"] = messageId;
  const sent = Object.keys(headers).length > 0 ? headers : undefined;
  const startedAt = Date.now();
  for (let pause = 1; ; pause *= 2) {
    const { seq, error } = acknowledgement.decode(await requester.ask(subject, data, sent));
    if (!error && seq) return seq;
    if (error?.err_code === WRONG_LAST_SEQUENCE) return undefined;
    const isPending = error?.err_code === OTHER_WRITE_PENDING;
    if (!isPending || Date.now() + pause - startedAt > PENDING_PATIENCE_MS) {
      const why = isPending ? "an earlier write is not yet replicated" : (error?.description ?? "no acknowledgement");
      throw new BusUnavailableError(`the bus is unavailable: ${why}`);
    }
    await sleep(pause);
  }
}
