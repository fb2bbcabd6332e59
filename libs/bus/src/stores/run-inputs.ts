import { deriveId } from "@switchyard/values";
import { FloodGauge } from "../flood-gauge.ts";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import { TimedQueue } from "../jetstream/timed-queue.ts";
import type { Worker, WorkOptions, WorkQueue } from "../jetstream/worker.ts";
import { type RunInput, runInputSchema } from "../messages/run-input.ts";

/** Floods are admitted more slowly than other work is done, so that what they start cannot pile up in shared queues. */
const FLOOD_SHARE = 1 / 4;

/**
 * The dispatcher's inbox. Requests queue apart, so that new runs cannot hold up those under way. Those of a pipeline
 * that is flooded queue apart again, so that they hold up no other pipeline's.
 */
export class RunInputs {
  private readonly gauge = new FloodGauge();
  private constructor(
    private readonly requests: WorkQueue<RunInput>,
    private readonly floods: WorkQueue<RunInput>,
    private readonly updates: WorkQueue<RunInput>,
    private readonly timers: TimedQueue<RunInput>,
  ) {}

  static async open(provisioner: Provisioner): Promise<RunInputs> {
    const codec = jsonCodec(runInputSchema);
    return new RunInputs(
      await provisioner.queue("run-requests", codec, "dispatcher"),
      await provisioner.queue("run-floods", codec, "dispatcher"),
      await provisioner.queue("run-updates", codec, "dispatcher"),
      await TimedQueue.open(provisioner, "timers", codec, "dispatcher"),
    );
  }

  send(input: RunInput): Promise<void> {
    if (input.kind !== "request") return this.updates.send(input.runId, input);
    const { runId, pipeline, endsBurst } = input;
    const messageId = endsBurst ? `${runId}.burst` : runId;
    if (!this.gauge.count(pipeline, Date.now())) return this.requests.send(runId, input, messageId);
    return this.floods.send(`${deriveId(pipeline)}.${runId}`, input, messageId);
  }

  /** Resolves once the requests sent so far are handled, but for other pipelines' floods, or `until` is aborted. */
  async catchUp(pipeline: string | undefined, until: AbortSignal): Promise<void> {
    await this.requests.catchUp(until);
    if (pipeline !== undefined) await this.floods.catchUpWith(deriveId(pipeline), until);
  }

  wakeAt(runId: string, at: number): Promise<void> {
    return this.timers.sendAt(runId, { v: 1, kind: "wake", runId, at }, at);
  }

  async depth(): Promise<number> {
    return (await this.requests.depth()) + (await this.floods.depth()) + (await this.updates.depth());
  }

  async work(options: WorkOptions<RunInput>): Promise<Worker> {
    const workers = await Promise.all([
      ...[this.requests, this.updates, this.timers.due].map((each) => each.work(options)),
      this.floods.work({ ...options, concurrency: Math.ceil(options.concurrency * FLOOD_SHARE) }),
    ]);
    return { stop: async () => void (await Promise.all(workers.map((worker) => worker.stop()))) };
  }
}
