import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";

const entrySchema = z.object({
  name: z.string(),
  type: z.string(),
  connector: z.string().optional(),
  pipelines: z.array(z.string()).optional(),
  outcomes: z.array(z.string()).optional(),
});
const rosterSchema = z.object({ v: z.literal(1), entries: z.array(entrySchema) });

export type RosterEntry = z.infer<typeof entrySchema>;
type Kind = "sources" | "channels";

/** What a service's config file declares, without its secrets, as the replica that started last has it. */
export class RosterStore {
  private constructor(private readonly bucket: TypedStream<z.infer<typeof rosterSchema>>) {}

  static async open(provisioner: Provisioner): Promise<RosterStore> {
    return new RosterStore(await provisioner.bucket("rosters", jsonCodec(rosterSchema), "forever"));
  }

  /** A full store must not keep a service from starting, so a failure is only logged. */
  async publish(kind: Kind, entries: RosterEntry[]): Promise<void> {
    await this.bucket
      .write(kind, rosterSchema.parse({ v: 1, entries }))
      .catch((err) => this.bucket.link.log.warn({ err }, `cannot store the list of ${kind}`));
  }

  async get(kind: Kind): Promise<RosterEntry[]> {
    return (await this.bucket.latest(kind))?.value.entries ?? [];
  }
}
