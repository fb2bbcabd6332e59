import { DiscardPolicy, RetentionPolicy } from "@nats-io/jetstream";
import type { Codec } from "./codec.ts";
import type { Provisioner } from "./provisioner.ts";
import type { TypedStream } from "./typed-stream.ts";
import type { WorkQueue } from "./worker.ts";

/** A work queue whose messages the server can hold back until a set time. */
export class TimedQueue<T> {
  private constructor(
    private readonly stream: TypedStream<T>,
    readonly due: WorkQueue<T>,
  ) {}

  static async open<T>(
    provisioner: Provisioner,
    name: string,
    codec: Codec<T>,
    consumer: string,
  ): Promise<TimedQueue<T>> {
    const stream = await provisioner.log(name, codec, "forever", {
      retention: RetentionPolicy.Workqueue,
      allow_msg_schedules: true,
      // NATS refuses schedules with the other policy. The stream has no limit, so nothing is discarded.
      discard: DiscardPolicy.Old,
    });
    return new TimedQueue(stream, await provisioner.workOn(stream, consumer, "due.>"));
  }

  sendNow(key: string, value: T): Promise<void> {
    return this.due.send(`due.${key}`, value);
  }

  /** Messages for different times never replace each other, so the order of these calls does not matter. */
  async sendAt(key: string, value: T, at: number): Promise<void> {
    const headers = {
      "Nats-Schedule": `@at ${new Date(at).toISOString()}`,
      "Nats-Schedule-Target": `${this.stream.address.prefix}.due.${key}`,
    };
    await this.stream.write(`set.${key}.${at}`, value, { headers });
  }
}
