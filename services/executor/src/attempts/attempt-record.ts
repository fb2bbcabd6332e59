import { type Attempt, type AttemptId, type Bus, finishedInput, type RunInput, TransientError } from "@switchyard/bus";

type Progress = { kind: "step-waiting"; reason: string } | { kind: "step-started" | "step-ready" };

/** One attempt's stored record, and what the dispatcher is told of it. */
export class AttemptRecord {
  value: Attempt;
  /** Why the step has not started, while it has not. */
  waitingFor: string | undefined;
  private revision = 0;
  private readonly told = new Set<RunInput["kind"]>();
  private readonly id: AttemptId;

  constructor(
    private readonly bus: Bus,
    { runId, stepKey, attempt }: AttemptId,
    pool: string,
  ) {
    this.value = { v: 1, notes: {}, pool };
    this.id = { runId, stepKey, attempt };
  }

  /** Makes the record, or reads the one that is there. True when it is new. */
  async claim(): Promise<boolean> {
    const { steps } = this.bus;
    const made = this.revision === 0 ? await steps.saveAttempt(this.id, this.value, 0) : undefined;
    const stored = made ? { value: this.value, revision: made } : await steps.attempt(this.id);
    if (!stored) throw new Error("the attempt's record has expired");
    this.value = stored.value;
    this.revision = stored.revision;
    return made !== undefined;
  }

  async change(changes: Partial<Attempt>): Promise<void> {
    const value = { ...this.value, ...changes };
    const revision = await this.bus.steps.saveAttempt(this.id, value, this.revision);
    if (revision === undefined) throw new TransientError("another executor has changed this attempt");
    this.value = value;
    this.revision = revision;
  }

  async tell(progress: Progress): Promise<void> {
    const reason = progress.kind === "step-waiting" ? progress.reason : undefined;
    if (this.told.has(reason ? "step-started" : progress.kind) || (reason && reason === this.waitingFor)) return;
    await this.bus.runInputs.send({ v: 1, ...this.id, ...progress });
    this.told.add(progress.kind);
    this.waitingFor = reason;
  }

  async tellResult(): Promise<void> {
    const input = finishedInput(this.id, this.value);
    if (!input || this.told.has(input.kind)) return;
    await this.bus.runInputs.send(input);
    this.told.add(input.kind);
  }
}
