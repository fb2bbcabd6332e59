import {
  type Attempt,
  attemptKey,
  BusUnavailableError,
  type Delivery,
  type SealedTask,
  type StepTask,
  TransientError,
} from "@switchyard/bus";
import type { ServiceContext } from "@switchyard/service";
import { messageOf } from "@switchyard/values";
import { type Backend, type Ending, type OutputFiles, type StepControl, StepFailure } from "../backends/backend.ts";
import type { ExecutorConfig } from "../config.ts";
import { Masker } from "../logs/masker.ts";
import { StepLog } from "../logs/step-log.ts";
import type { ExecutorMetrics } from "../metrics.ts";
import { pause } from "../repeat.ts";
import { perform, secretsOf } from "../steps/actions.ts";
import { type Outputs, outputsOf, secretsIn } from "../steps/outputs.ts";
import { AttemptRecord } from "./attempt-record.ts";
import type { StopRequests, StopWatch } from "./stop-requests.ts";

const RETRY_DELAY_MS = 1000;
const LONGEST_REASON = 1000;
/** Made once, as a reason that is not given is built with a stack trace. */
const LEFT = new DOMException("the executor has let go of the step", "AbortError");

interface RunnerContext extends Omit<ServiceContext<ExecutorConfig>, "metrics"> {
  backend: Backend;
  stops: StopRequests;
  metrics: ExecutorMetrics;
}

/** An attempt while this executor holds it. */
interface Held {
  task: StepTask;
  record: AttemptRecord;
  masker: Masker;
  stop: StopWatch;
  stopping: AbortSignal;
}

/**
 * Sees each attempt through: claim, run, store the log, save the result, tell the dispatcher, clean up. After any
 * interruption it begins again from what is stored, exactly as another replica would.
 */
export class AttemptRunner {
  constructor(private readonly context: RunnerContext) {}

  async handle(task: StepTask, { stopping, redelivered }: Delivery): Promise<void> {
    const { bus, stops, metrics, log } = this.context;
    const record = new AttemptRecord(bus, task, this.context.config.pool.name);
    const held = { task, record, masker: new Masker(secretsOf(task)), stop: stops.watch(task), stopping };
    metrics.active.inc();
    if (redelivered) metrics.adopted.inc();
    const observeTime = metrics.seconds.startTimer();
    try {
      for (let outage: string | undefined; ; await pause(RETRY_DELAY_MS, stopping)) {
        stopping.throwIfAborted();
        try {
          return await this.attend(held, observeTime);
        } catch (error) {
          if (!(error instanceof TransientError)) throw error;
          if (error.message !== outage) log.warn({ step: attemptKey(task) }, `${error.message}; trying again`);
          outage = error.message;
          if (error instanceof BusUnavailableError || record.value.result) continue;
          await record.tell({ kind: "step-waiting", reason: held.masker.maskText(outage) }).catch(() => {});
        }
      }
    } finally {
      held.stop.end();
      metrics.active.dec();
    }
  }

  async giveUp(sealed: SealedTask, error: unknown): Promise<void> {
    const { bus, metrics } = this.context;
    const record = new AttemptRecord(bus, sealed, this.context.config.pool.name);
    const task = this.tryToOpen(sealed);
    await record.claim();
    if (!record.value.result) {
      const cause = new Masker(task ? secretsOf(task) : []).maskText(messageOf(error)).slice(0, LONGEST_REASON);
      await record.change({ result: { outcome: "failed", reason: `the executor could not run the step: ${cause}` } });
      metrics.finished.inc({ outcome: "failed" });
    }
    await record.tellResult();
    if (task) await this.cleanUp(task);
  }

  private async attend(held: Held, observeTime: () => void): Promise<void> {
    const { task, record, stop } = held;
    const [isNew] = await Promise.all([record.claim(), stop.check()]);
    const { pool } = record.value;
    if (pool !== undefined && pool !== this.context.config.pool.name) return;
    if (!record.value.result) {
      const conclusion = await this.conclude(held, isNew);
      await record.change(conclusion);
      this.context.metrics.finished.inc({ outcome: conclusion.result.outcome });
      observeTime();
    }
    await record.tellResult();
    await this.cleanUp(task);
  }

  /** Runs the step to its end, and stores all of its log. */
  private async conclude(held: Held, isNew: boolean): Promise<Partial<Attempt> & { result: Ending }> {
    const { bus, settings } = this.context;
    const { task, record, masker, stopping } = held;
    if (isNew && held.stop.signal.aborted) return { result: { outcome: "stopped" } };
    const leaving = new AbortController();
    const onBroken = (error: unknown): void => leaving.abort(error);
    const onStopping = (): void => leaving.abort(stopping.reason);
    const options = { store: bus.logs, id: task, masker, limitBytes: settings.limits.logBytes, onBroken };
    const log = isNew ? StepLog.fresh(options) : await StepLog.resume(options);
    masker.reset();
    stopping.throwIfAborted();
    stopping.addEventListener("abort", onStopping);
    try {
      const { result, outputs, files } = await this.perform(held, log, leaving.signal);
      await log.close(outputs ? Object.values(outputs.secret) : files ? secretsIn(files) : []);
      const reason = result.reason ?? (result.outcome === "stopped" ? record.waitingFor : undefined);
      const isFilled = (values: object | undefined): values is object => Object.keys(values ?? {}).length > 0;
      return {
        result: { ...result, reason: reason && masker.maskText(reason).slice(0, LONGEST_REASON) },
        outputs: isFilled(outputs?.plain) ? outputs.plain : undefined,
        secretOutputs: isFilled(outputs?.secret) ? bus.steps.sealOutputs(task, outputs.secret) : undefined,
      };
    } catch (error) {
      throw leaving.signal.aborted ? leaving.signal.reason : error;
    } finally {
      stopping.removeEventListener("abort", onStopping);
      leaving.abort(LEFT);
      await log.abandon();
    }
  }

  private async perform(
    held: Held,
    log: StepLog,
    leave: AbortSignal,
  ): Promise<{ result: Ending; outputs?: Outputs; files?: OutputFiles }> {
    const { bus, backend, config, metrics, settings } = this.context;
    const { task, record, masker } = held;
    const control: StepControl = {
      get notes() {
        return record.value.notes;
      },
      note: (name, value) => record.change({ notes: { ...record.value.notes, [name]: value } }),
      log,
      waiting: (reason) => record.tell({ kind: "step-waiting", reason: masker.maskText(reason) }),
      started: () => record.tell({ kind: "step-started" }),
      ready: () => record.tell({ kind: "step-ready" }),
      stop: held.stop.signal,
      leave,
    };
    const printedLast = (): string => log.tail();
    const context = { task, control, printedLast, backend, bus, cacheSettings: config.cache, metrics };
    let files: OutputFiles | undefined;
    try {
      const { files: read, ...result } = await perform(task.action, context);
      files = read;
      if (!files || result.outcome !== "succeeded") return { result, files };
      return { result, outputs: outputsOf(files, settings.limits.outputBytes, masker) };
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      return { result: { outcome: "failed", reason: error.message, error: error.kind }, files };
    }
  }

  private async cleanUp(task: StepTask): Promise<void> {
    try {
      await this.context.backend.cleanUp(task);
    } catch (err) {
      if (err instanceof TransientError) throw err;
      this.context.log.warn({ err, step: attemptKey(task) }, "could not clean up; the sweeper will try again");
    }
  }

  private tryToOpen(sealed: SealedTask): StepTask | undefined {
    try {
      return this.context.bus.steps.openTask(sealed);
    } catch {
      return undefined;
    }
  }
}
