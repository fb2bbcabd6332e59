import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import { keyOfName } from "./names.ts";

const badgeSchema = z.object({ v: z.literal(1), label: z.string().optional() });

export type Badge = Omit<z.infer<typeof badgeSchema>, "v">;

/** The pipelines whose status anyone may see. */
export class BadgeStore {
  private constructor(private readonly bucket: TypedStream<z.infer<typeof badgeSchema>>) {}

  static async open(provisioner: Provisioner): Promise<BadgeStore> {
    return new BadgeStore(await provisioner.bucket("badges", jsonCodec(badgeSchema), "forever"));
  }

  async put(pipeline: string, badge: Badge): Promise<void> {
    await this.bucket.write(keyOfName(pipeline), { v: 1, ...badge });
  }

  async get(pipeline: string): Promise<Badge | undefined> {
    return (await this.bucket.latest(keyOfName(pipeline)))?.value;
  }

  remove(pipeline: string): Promise<void> {
    return this.bucket.remove(keyOfName(pipeline));
  }
}
