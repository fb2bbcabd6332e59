import { deriveId } from "@switchyard/values";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Lifetime, Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";

const markSchema = z.object({ v: z.literal(1), mark: z.string() });

/** The last thing seen or done under each key, such as a schedule's last tick. A key is any list of texts. */
export class MarkStore {
  private constructor(private readonly bucket: TypedStream<z.infer<typeof markSchema>>) {}

  static async open(provisioner: Provisioner, name: string, lifetime: Lifetime): Promise<MarkStore> {
    return new MarkStore(await provisioner.bucket(name, jsonCodec(markSchema), lifetime));
  }

  async get(key: string[]): Promise<string | undefined> {
    return (await this.bucket.latest(deriveId(...key)))?.value.mark;
  }

  async set(key: string[], mark: string): Promise<void> {
    await this.bucket.write(deriveId(...key), { v: 1, mark });
  }
}
