import { RetentionPolicy, type StreamInfo } from "@nats-io/jetstream";
import { createInbox } from "@nats-io/transport-node";
import { z } from "zod";
import type { Link } from "../jetstream/link.ts";
import { backupBytes, type Frame, framesOf } from "./backup-file.ts";
import { isOurStream, ourStreams, shortName } from "./streams.ts";

const CHUNK_BYTES = 128 * 1024;
const REPLY_TIMEOUT_MS = 60_000;
/** The reply to a restore's last message comes once NATS has unpacked the whole stream. */
const UNPACK_TIMEOUT_MS = 3_600_000;

/** Caches can be made again, and a queued step may have run since the backup. */
const LEFT_OUT = /^(cache|step-tasks$|pools$)/;

const replySchema = z.looseObject({ error: z.object({ description: z.string() }).optional() });
const streamSchema = z.object({ config: z.looseObject({ name: z.string().refine(isOurStream) }), state: z.unknown() });

/**
 * Streams are copied one after another while services write. So what refers to a thing is copied before that thing:
 * an event before the queue that it leads to, that before its run, and the run before its pipeline and large bodies.
 */
function rank({ config: { name, retention } }: StreamInfo): number {
  if (shortName(name) === "events") return 0;
  if (retention === RetentionPolicy.Workqueue) return 1;
  if (shortName(name) === "runs") return 2;
  return name.startsWith("OBJ_") ? 4 : 3;
}

/** Snapshots keep each message's sequence and time, on which revisions and retention rest. */
export function backup(link: Link): AsyncGenerator<Uint8Array> {
  async function* frames(): AsyncGenerator<Frame> {
    const streams = (await ourStreams(link)).filter(({ config }) => !LEFT_OUT.test(shortName(config.name)));
    for (const { config } of streams.sort((one, other) => rank(one) - rank(other))) yield* snapshot(link, config.name);
  }
  return backupBytes(frames());
}

async function* snapshot(link: Link, name: string): AsyncGenerator<Frame> {
  const inbox = createInbox();
  const subscription = link.nats.subscribe(inbox);
  try {
    const wanted = JSON.stringify({ deliver_subject: inbox, chunk_size: CHUNK_BYTES });
    const started = streamSchema.parse(await ask(link, `$JS.API.STREAM.SNAPSHOT.${name}`, wanted));
    yield { kind: "stream", body: Buffer.from(JSON.stringify(started)) };
    const messages = subscription[Symbol.asyncIterator]();
    for (;;) {
      const silence = setTimeout(() => subscription.unsubscribe(), REPLY_TIMEOUT_MS);
      const { done, value: message } = await messages.next().finally(() => clearTimeout(silence));
      if (done) throw new Error(`NATS stopped sending ${name}`);
      if (message.data.length === 0) {
        if ((message.headers?.code ?? 0) < 300) return;
        throw new Error(`NATS could not copy ${name}: ${message.headers?.description}`);
      }
      yield { kind: "chunk", body: message.data };
      // Only now, so that NATS sends no faster than the file takes it.
      message.respond();
    }
  } finally {
    subscription.unsubscribe();
  }
}

/** Reads the whole file, and throws unless it is a sound backup. */
export async function verifyBackup(path: string): Promise<void> {
  for await (const { kind, body } of framesOf(path)) {
    if (kind === "stream") streamSchema.parse(JSON.parse(Buffer.from(body).toString()));
  }
}

/** Replaces every stream of ours by those of the backup. Nothing else may be using the bus. */
export async function restore(link: Link, path: string, replicas: number): Promise<void> {
  await verifyBackup(path);
  for (const { config } of await ourStreams(link)) await link.manager.streams.delete(config.name);
  let target: string | undefined;
  const finish = async (): Promise<unknown> => target && ask(link, target, new Uint8Array(), UNPACK_TIMEOUT_MS);
  for await (const { kind, body } of framesOf(path)) {
    if (kind === "chunk" && target) await ask(link, target, body);
    if (kind !== "stream") continue;
    await finish();
    const { config, state } = streamSchema.parse(JSON.parse(Buffer.from(body).toString()));
    const wanted = JSON.stringify({ config: { ...config, num_replicas: replicas }, state });
    const reply = await ask(link, `$JS.API.STREAM.RESTORE.${config.name}`, wanted);
    target = z.object({ deliver_subject: z.string() }).parse(reply).deliver_subject;
  }
  await finish();
}

async function ask(
  { nats }: Link,
  subject: string,
  body: string | Uint8Array,
  timeout = REPLY_TIMEOUT_MS,
): Promise<object> {
  const text = (await nats.request(subject, body, { timeout })).string();
  const reply = text.startsWith("{") ? replySchema.parse(JSON.parse(text)) : {};
  const fault = text.startsWith("-ERR") ? text : reply.error?.description;
  if (fault) throw new Error(`NATS refused ${subject}: ${fault}`);
  return reply;
}
