import { randomUUID } from "node:crypto";
import { AddressGuard } from "@switchyard/service";
import { deriveId, hintFor } from "@switchyard/values";
import type { NotifierConfig } from "./config.ts";
import { SEND_TIMEOUT_MS } from "./courier.ts";
import { messageAbout } from "./message.ts";

/** Sends one message through a channel, whatever pipelines and outcomes it is for. Throws when it is not taken. */
export async function sendTestMessage({ channels, notifications }: NotifierConfig, name: string): Promise<void> {
  const channel = Object.hasOwn(channels, name) ? channels[name] : undefined;
  if (!channel) throw new Error(`there is no channel "${name}"${hintFor(name, Object.keys(channels))}`);
  const id = deriveId(randomUUID());
  const run = { id, pipeline: "channel-test", number: 0, eventId: id, eventType: "workflow_dispatch" };
  const message = messageAbout({ ...run, status: "succeeded", reason: `a test of channel "${name}"` }, {}, undefined);
  const guard = new AddressGuard("notifications.allowedHosts", notifications.allowedHosts);
  await channel.send({ ...message, isTest: true }, { signal: AbortSignal.timeout(SEND_TIMEOUT_MS), guard });
}
