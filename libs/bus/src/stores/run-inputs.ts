import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import { TimedQueue } from "../jetstream/timed-queue.ts";
import type { Worker, WorkOptions, WorkQueue } from "../jetstream/worker.ts";
import { type RunInput, runInputSchema } from "../messages/run-input.ts";

/** The dispatcher's inbox. Requests queue apart, so that a flood of new runs cannot hold up those under way. */
export class RunInputs {
  private constructor(
    readonly requests: WorkQueue<RunInput>,
    private readonly updates: WorkQueue<RunInput>,
    private readonly timers: TimedQueue<RunInput>,
  ) {}

  static async open(provisioner: Provisioner): Promise<RunInputs> {
    const codec = jsonCodec(runInputSchema);
    return new RunInputs(
      await provisioner.queue("run-requests", codec, "dispatcher"),
      await provisioner.queue("run-updates", codec, "dispatcher"),
      await TimedQueue.open(provisioner, "timers", codec, "dispatcher"),
    );
  }

  send(input: RunInput): Promise<void> {
    if (input.kind !== "request") return this.updates.send(input.runId, input);
    return this.requests.send(input.runId, input, input.endsBurst ? `${input.runId}.burst` : input.runId);
  }

  wakeAt(runId: string, at: number): Promise<void> {
    return this.timers.sendAt(runId, { v: 1, kind: "wake", runId, at }, at);
  }

  async depth(): Promise<number> {
    return (await this.requests.depth()) + (await this.updates.depth());
  }

  async work(options: WorkOptions<RunInput>): Promise<Worker> {
    const workers = await Promise.all([this.requests, this.updates, this.timers.due].map((each) => each.work(options)));
    return { stop: async () => void (await Promise.all(workers.map((worker) => worker.stop()))) };
  }
}
