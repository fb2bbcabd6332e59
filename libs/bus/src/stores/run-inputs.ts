import { DiscardPolicy, RetentionPolicy } from "@nats-io/jetstream";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import type { Worker, WorkOptions, WorkQueue } from "../jetstream/worker.ts";
import { type RunInput, runInputSchema } from "../messages/run-input.ts";

/** The dispatcher's inbox. Requests queue apart, so that a flood of new runs cannot hold up those under way. */
export class RunInputs {
  private constructor(
    private readonly requests: WorkQueue<RunInput>,
    private readonly updates: WorkQueue<RunInput>,
    private readonly timers: TypedStream<RunInput>,
    private readonly dueTimers: WorkQueue<RunInput>,
  ) {}

  static async open(provisioner: Provisioner): Promise<RunInputs> {
    const codec = jsonCodec(runInputSchema);
    const timers = await provisioner.log("timers", codec, "forever", {
      retention: RetentionPolicy.Workqueue,
      allow_msg_schedules: true,
      // NATS refuses schedules with the other policy. The stream has no limit, so nothing is discarded.
      discard: DiscardPolicy.Old,
    });
    return new RunInputs(
      await provisioner.queue("run-requests", codec, "dispatcher"),
      await provisioner.queue("run-updates", codec, "dispatcher"),
      timers,
      await provisioner.workOn(timers, "dispatcher", "due.>"),
    );
  }

  send(input: RunInput): Promise<void> {
    if (input.kind === "request") return this.requests.send(input.runId, input, input.runId);
    return this.updates.send(input.runId, input);
  }

  /** Has the server send a `wake` at that time. Timers never replace each other, so their order does not matter. */
  async wakeAt(runId: string, at: number): Promise<void> {
    const headers = {
      "Nats-Schedule": `@at ${new Date(at).toISOString()}`,
      "Nats-Schedule-Target": `${this.timers.address.prefix}.due.${runId}`,
    };
    await this.timers.write(`set.${runId}.${at}`, { v: 1, kind: "wake", runId, at }, { headers });
  }

  async depth(): Promise<number> {
    return (await this.requests.depth()) + (await this.updates.depth());
  }

  async work(options: WorkOptions<RunInput>): Promise<Worker> {
    const workers = await Promise.all([this.requests, this.updates, this.dueTimers].map((each) => each.work(options)));
    return { stop: async () => void (await Promise.all(workers.map((worker) => worker.stop()))) };
  }
}
