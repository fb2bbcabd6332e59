import { setMaxListeners } from "node:events";
import { type Bus, type Delivery, POOL_NAME, type SealedTask } from "@switchyard/bus";
import { z } from "zod";
import { pause } from "./repeat.ts";

const RETRY_MS = 2000;

export const poolSettingsSchema = z.strictObject({
  name: z.string().regex(POOL_NAME, "must be lower-case letters, digits and hyphens").default("default"),
  platforms: z
    .array(
      z
        .string()
        .toLowerCase()
        .regex(/^\w+\/\w+$/, "must be os/arch, such as linux/arm64"),
    )
    .default([]),
  labels: z.array(z.string().toLowerCase()).default([]),
  onlyLabelled: z.boolean().default(false),
});

/** Holds a step that no pool served when it was sent, until one does or the dispatcher has ended it. */
export async function awaitPool({ steps }: Bus, sealed: SealedTask, { stopping }: Delivery): Promise<void> {
  const task = steps.openTask(sealed);
  setMaxListeners(0, stopping);
  for (; ; await pause(RETRY_MS, stopping)) {
    stopping.throwIfAborted();
    if ((await steps.attempt(task))?.value.result) return;
    const { pool, refused } = await steps.pools.route(task);
    if (pool || refused) return steps.sendTask(task);
  }
}
