import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { Stored, TypedStream } from "../jetstream/typed-stream.ts";
import type { WorkQueue } from "../jetstream/worker.ts";
import type { Keyring } from "../keyring.ts";
import { type Attempt, attemptSchema, type StepResult, stopRequestSchema } from "../messages/attempt.ts";
import { NO_POOL } from "../messages/pool.ts";
import type { RunInput } from "../messages/run-input.ts";
import {
  type AttemptId,
  attemptKey,
  type Release,
  releaseSchema,
  type SealedTask,
  type StepTask,
  sealedTaskSchema,
  stepTaskSchema,
  type Workspace,
} from "../messages/step-task.ts";
import { PoolStore } from "./pools.ts";
import type { RunInputs } from "./run-inputs.ts";

const STOP_HINT_SUBJECT = "switchyard-hints.stop";
const outputsSchema = z.record(z.string(), z.string());

/** No pool can have this name. */
const overflowOf = (pool: string): string => `${pool}_overflow`;

export interface PoolQueues {
  tasks: WorkQueue<SealedTask>;
  /** Steps that gave way to other pipelines' when an executor was nearly full. */
  overflow: WorkQueue<SealedTask>;
  releases: WorkQueue<Release>;
}

/** What passes between the dispatcher and the executors. */
export class StepStore {
  private readonly queues = new Map<string, PoolQueues>();

  private constructor(
    readonly pools: PoolStore,
    private readonly tasks: WorkQueue<SealedTask>,
    private readonly releases: WorkQueue<Release>,
    private readonly attempts: TypedStream<Attempt>,
    private readonly stops: TypedStream<z.infer<typeof stopRequestSchema>>,
    private readonly runInputs: RunInputs,
    private readonly keyring: Keyring,
  ) {}

  static async open(provisioner: Provisioner, runInputs: RunInputs, keyring: Keyring): Promise<StepStore> {
    return new StepStore(
      await PoolStore.open(provisioner),
      await provisioner.queue("step-tasks", jsonCodec(sealedTaskSchema), "executor"),
      await provisioner.queue("releases", jsonCodec(releaseSchema), "executor"),
      await provisioner.bucket("attempts", jsonCodec(attemptSchema), "runs"),
      await provisioner.bucket("stops", jsonCodec(stopRequestSchema), "runs"),
      runInputs,
      keyring,
    );
  }

  queuesOf(pool: string): PoolQueues {
    const queues = this.queues.get(pool) ?? {
      tasks: this.tasks.part(pool),
      overflow: this.tasks.part(overflowOf(pool)),
      releases: this.releases.part(pool),
    };
    this.queues.set(pool, queues);
    return queues;
  }

  /** Queues it for its stage's pool, and tells the run if it has to wait for one. */
  async sendTask(task: StepTask): Promise<void> {
    const id = { runId: task.runId, stepKey: task.stepKey, attempt: task.attempt };
    const { pool = NO_POOL, waiting, refused } = await this.pools.route(task);
    if (refused) return void (await this.endUnclaimed(id, { outcome: "failed", reason: refused }));
    const key = attemptKey(id);
    const sealed = this.keyring.seal(JSON.stringify(task), `task ${key}`);
    if (waiting) await this.runInputs.send({ v: 1, kind: "step-waiting", ...id, reason: waiting });
    await this.tasks.send(`${pool}.${id.runId}`, { v: 1, ...id, sealed }, `${pool}.${key}`);
  }

  sendToOverflow(pool: string, task: SealedTask): Promise<void> {
    return this.tasks.send(`${overflowOf(pool)}.${task.runId}`, task, `${overflowOf(pool)}.${attemptKey(task)}`);
  }

  /** The steps that wait or run in a pool. */
  async depthOf(pool: string): Promise<number> {
    const { tasks, overflow } = this.queuesOf(pool);
    return (await tasks.depth()) + (pool === NO_POOL ? 0 : await overflow.depth());
  }

  async sendRelease(runId: string, workspace: Workspace): Promise<void> {
    const pool = await this.pools.poolOfStage(runId, workspace.key);
    if (pool) await this.releases.send(`${pool}.${runId}`, { v: 1, runId, workspace });
  }

  /** Gives an attempt its result unless an executor has taken it. Whether the attempt is now over. */
  async endUnclaimed(id: AttemptId, result: StepResult): Promise<boolean> {
    const record = { v: 1, notes: {}, result } as const;
    const stored = (await this.saveAttempt(id, record, 0)) ? record : (await this.attempt(id))?.value;
    const finished = stored && finishedInput(id, stored);
    if (finished) await this.runInputs.send(finished);
    return finished !== undefined;
  }

  openTask(task: SealedTask): StepTask {
    return stepTaskSchema.parse(JSON.parse(this.keyring.open(task.sealed, `task ${attemptKey(task)}`)));
  }

  attempt(id: AttemptId): Promise<Stored<Attempt> | undefined> {
    return this.attempts.latest(attemptKey(id));
  }

  /**
   * The new revision, or `undefined` when another writer came first. Revision 0 claims the attempt: an executor does
   * that before it starts anything, and the dispatcher does it, with a result, to stop a step that nobody has taken.
   */
  saveAttempt(id: AttemptId, attempt: Attempt, ifRevision: number): Promise<number | undefined> {
    return this.attempts.write(attemptKey(id), attempt, { ifRevision });
  }

  sealOutputs(id: AttemptId, outputs: Record<string, string>): string {
    return this.keyring.seal(JSON.stringify(outputs), `outputs ${attemptKey(id)}`);
  }

  openOutputs(id: AttemptId, sealed: string): Record<string, string> {
    return outputsSchema.parse(JSON.parse(this.keyring.open(sealed, `outputs ${attemptKey(id)}`)));
  }

  async requestStop(id: AttemptId): Promise<void> {
    await this.stops.create(attemptKey(id), { v: 1 });
    this.stops.link.nats.publish(STOP_HINT_SUBJECT, attemptKey(id));
  }

  async isStopRequested(id: AttemptId): Promise<boolean> {
    return (await this.stops.latest(attemptKey(id))) !== undefined;
  }

  /** Tells of stop requests at once, by attempt key. A hint can be lost, so also ask `isStopRequested` now and then. */
  onStopHint(listener: (key: string) => void): () => void {
    const subscription = this.stops.link.nats.subscribe(STOP_HINT_SUBJECT, {
      callback: (error, message) => void (error || listener(message.string())),
    });
    return () => subscription.unsubscribe();
  }
}

/** The message that tells the dispatcher of an attempt's result, once it has one. */
export function finishedInput({ runId, stepKey, attempt }: AttemptId, record: Attempt): RunInput | undefined {
  if (!record.result) return undefined;
  const outputs = { hasOutputs: record.outputs !== undefined, hasSecretOutputs: record.secretOutputs !== undefined };
  return { v: 1, kind: "step-finished", runId, stepKey, attempt, result: record.result, ...outputs };
}
