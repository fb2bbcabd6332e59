import type { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import { TimedQueue } from "../jetstream/timed-queue.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import {
  type Burst,
  burstSchema,
  type Footprint,
  footprintSchema,
  type Group,
  groupSchema,
  pauseSchema,
  type StormCheck,
  stormCheckSchema,
  type Tally,
  tallySchema,
} from "../messages/storm.ts";
import { keyOfName } from "./names.ts";

/** What holds runs back. Keys are derived ids, as they come from events' text. */
export class StormStore {
  private constructor(
    readonly bursts: TypedStream<Burst>,
    readonly tallies: TypedStream<Tally>,
    readonly groups: TypedStream<Group>,
    /** By `repository.pipeline`. */
    readonly footprints: TypedStream<Footprint>,
    readonly checks: TimedQueue<StormCheck>,
    private readonly pauses: TypedStream<z.infer<typeof pauseSchema>>,
  ) {}

  static async open(provisioner: Provisioner): Promise<StormStore> {
    return new StormStore(
      await provisioner.bucket("bursts", jsonCodec(burstSchema), "runs"),
      await provisioner.bucket("tallies", jsonCodec(tallySchema), "runs"),
      await provisioner.bucket("groups", jsonCodec(groupSchema), "runs"),
      await provisioner.bucket("footprints", jsonCodec(footprintSchema), "events"),
      await TimedQueue.open(provisioner, "storm-checks", jsonCodec(stormCheckSchema), "dispatcher"),
      await provisioner.bucket("pauses", jsonCodec(pauseSchema), "forever"),
    );
  }

  /** Pauses a pipeline in the name of `by`, or resumes it when that is `undefined`. */
  async setPaused(pipeline: string, by: string | undefined): Promise<void> {
    await (by === undefined
      ? this.pauses.remove(keyOfName(pipeline))
      : this.pauses.write(keyOfName(pipeline), { v: 1, by }));
  }

  async pausedBy(pipeline: string): Promise<string | undefined> {
    return (await this.pauses.latest(keyOfName(pipeline)))?.value.by;
  }
}
