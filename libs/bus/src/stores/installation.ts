import { randomUUID } from "node:crypto";
import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";

const recordSchema = z.object({ v: z.literal(1), id: z.string() });

/** A random id that everything on this bus shares. It tells our objects from another installation's. */
export async function installationId(provisioner: Provisioner): Promise<string> {
  const bucket = await provisioner.bucket("installation", jsonCodec(recordSchema), "forever");
  for (;;) {
    const stored = await bucket.latest("id");
    if (stored) return stored.value.id;
    await bucket.create("id", { v: 1, id: deriveId(randomUUID()) });
  }
}
