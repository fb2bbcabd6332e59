import { readFile } from "node:fs/promises";
import type { JsMsg } from "@nats-io/jetstream";
import { z } from "zod";
import type { Client } from "../rig/cluster.ts";
import type { Evidence, LedgerLine } from "./evidence.ts";

const BATCH = 2000;

// The stored formats, as far as the checks need them. They are written out again so that no fault is shared.
const decisionSchema = z.object({ matches: z.array(z.object({ pipeline: z.string() })), error: z.string().optional() });
const text = z.string();
const runSchema = z.object({ id: text, eventId: text, pipeline: text, status: text, reason: text.optional() });
const lineSchema = z.tuple([text, text, text, text, z.enum(["begin", "end"])]);

/** Every message of a stream. It throws if the copy that it read has another count than the leader's. */
async function messagesOf({ js, manager }: Client, stream: string): Promise<JsMsg[]> {
  const info = await manager.consumers.add(stream, {
    ack_policy: "none",
    mem_storage: true,
    num_replicas: 1,
    inactive_threshold: 10e9,
  });
  const { state } = await manager.streams.info(stream);
  if (state.messages !== info.num_pending) throw new Error(`the copies of ${stream} differ`);
  const consumer = js.consumers.getConsumerFromInfo(info);
  const messages: JsMsg[] = [];
  while (messages.length < state.messages) {
    const before = messages.length;
    const batch = await consumer.fetch({ max_messages: Math.min(BATCH, state.messages - before), expires: 5000 });
    for await (const message of batch) messages.push(message);
    if (messages.length === before) throw new Error(`the reading of ${stream} broke off`);
  }
  return messages;
}

/** Poison is passed over. A real record that is damaged then shows as missing. */
function readable<T>(schema: z.ZodType<T>, message: JsMsg): T[] {
  try {
    return [schema.parse(message.json())];
  } catch {
    return [];
  }
}

const keyOf = ({ subject }: JsMsg): string => subject.split(".").slice(2).join(".");

/** Straight from NATS, past the services. */
export async function readStores(client: Client): Promise<Pick<Evidence, "decisions" | "runs" | "deadLetters">> {
  const decisions = (await messagesOf(client, "switchyard-decisions")).flatMap((message) =>
    readable(decisionSchema, message).map(({ matches, error }) => ({
      eventId: keyOf(message),
      pipelines: matches.map(({ pipeline }) => pipeline),
      error,
    })),
  );
  const runs = (await messagesOf(client, "KV_switchyard-runs")).flatMap((message) => readable(runSchema, message));
  return { decisions, runs, deadLetters: (await messagesOf(client, "switchyard-dead-letters")).map(keyOf) };
}

export async function readLedger(file: string): Promise<LedgerLine[]> {
  const lines = (await readFile(file, "utf8")).split("\n").slice(0, -1);
  return lines.map((line) => {
    const [key, pipeline, group, step, edge] = lineSchema.parse(line.split(" "));
    return { key, pipeline, group: group === "-" ? undefined : group, step, edge };
  });
}
