import { setTimeout as sleep } from "node:timers/promises";
import type { Link } from "./link.ts";

const ASK_EVERY_MS = 2000;
/** Longer than an election, which is no reason to move. */
const PATIENCE_MS = 10_000;

/** A node that is cut off from its cluster keeps its clients and answers their pings, so they would never leave it. */
export async function leaveCutOffNodes({ nats, manager, log }: Link): Promise<void> {
  let answeredAt = Date.now();
  for (; !nats.isClosed(); await sleep(ASK_EVERY_MS, undefined, { ref: false })) {
    const isAnswered = !nats.info?.cluster || (await manager.getAccountInfo().then(Boolean, () => false));
    if (isAnswered) answeredAt = Date.now();
    else if (!nats.isClosed() && Date.now() - answeredAt > PATIENCE_MS) {
      log.warn({ node: nats.getServer() }, "JetStream does not answer through this NATS node; trying another");
      await nats.reconnect().catch(() => {});
      answeredAt = Date.now();
    }
  }
}
