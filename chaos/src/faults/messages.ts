import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { headers, type Msg, type MsgHdrs } from "@nats-io/transport-node";
import { QUEUES } from "../queues.ts";
import type { Fault } from "./fault.ts";

/** Stores that services read whole, to keep a view of them. */
const FOLLOWED = [
  "switchyard.pipelines",
  "switchyard.templates",
  "switchyard.rules",
  "$KV.switchyard-repositories",
  "$KV.switchyard-runs",
  "$KV.switchyard-pools",
];

const POISONS: { body: string; headers: Record<string, string> }[] = [
  { body: "\u0000not JSON", headers: { "Switchyard-Summary": "not JSON" } },
  { body: '{"v":1,"name":7}', headers: { "Switchyard-Summary": "{}" } },
  { body: "not gzip", headers: { "Switchyard-Gzip": "1" } },
];

const LISTEN_MS = 8000;
const DELAY_MS = 2000;

function headersOf(entries: [string, string][]): MsgHdrs {
  const made = headers();
  for (const [name, value] of entries) made.set(name, value);
  return made;
}

export const poison: Fault = {
  target: "messages",
  async strike({ rig, random, poisoned }) {
    const inject = async (prefix: string): Promise<void> => {
      const { body, headers } = random.pick(POISONS);
      const subject = `${prefix}.${randomUUID().replaceAll("-", "").slice(0, 24)}`;
      const { stream, seq } = await rig.cluster.insist(`write to ${prefix}`, ({ js }) =>
        js.publish(subject, body, { headers: headersOf(Object.entries(headers)) }),
      );
      if (QUEUES.includes(prefix)) poisoned.push(`${stream}.${seq}`);
    };
    await Promise.all([...QUEUES, ...FOLLOWED].map(inject));
    return `${QUEUES.length} queues and ${FOLLOWED.length} followed stores`;
  },
};

/** Overhears the work queues, then sends it all again, late, in another order and past JetStream's duplicate window. */
export const redeliver: Fault = {
  target: "messages",
  beginsAtOnce: true,
  async strike({ rig: { cluster }, random }) {
    const heard = await cluster.insist("overhear some work", async ({ nats }) => {
      const messages: Msg[] = [];
      // A second copy of an event would be another event: its redelivery comes from a matcher that is killed or paused.
      for (const prefix of QUEUES.filter((each) => each !== "switchyard.events")) {
        nats.subscribe(`${prefix}.>`, { callback: (error, message) => void (error || messages.push(message)) });
      }
      await sleep(LISTEN_MS);
      return messages.length > 0 ? messages : undefined;
    });
    await sleep(DELAY_MS);
    const left = random.shuffled(heard);
    await cluster.insist("send it again", async ({ js }) => {
      for (let next = left.at(-1); next; left.pop(), next = left.at(-1)) {
        const own = [...(next.headers ?? [])].filter(([name]) => !name.startsWith("Nats-"));
        await js.publish(next.subject, next.data, {
          headers: headersOf(own.map(([name, [text = ""]]) => [name, text])),
        });
      }
      return true;
    });
    return `${heard.length} messages`;
  },
};
