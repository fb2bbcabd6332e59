import type { Bus, Report, Run } from "@switchyard/bus";
import { Counter, type ServiceContext } from "@switchyard/service";
import type { Receiver, Receivers } from "./receivers.ts";
import { SendError } from "./send-error.ts";

export const SEND_TIMEOUT_MS = 20_000;
const HOLD_MS = 3 * SEND_TIMEOUT_MS;
const AT_ONCE_IN_A_LANE = 8;
const BUSY_DELAY_MS = 1000;
const FULL_LANE_DELAY_MS = 5000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 600_000;

/** Delivers reports, and puts back for later those that cannot go now. */
export class Courier {
  private readonly bus: Bus;
  private readonly underWay = new Map<string, number>();
  private readonly results: Counter<"kind" | "result">;

  constructor(
    private readonly context: ServiceContext<unknown>,
    private readonly receivers: Receivers,
    private readonly retryForMs: number,
  ) {
    this.bus = context.bus;
    this.results = new Counter({
      name: "switchyard_reports_total",
      help: "Tries to deliver a commit status, a reply or a channel's message",
      labelNames: ["kind", "result"],
      registers: [context.metrics],
    });
  }

  async deliver(report: Report, stopping: AbortSignal): Promise<void> {
    const run = (await this.bus.runs.get(report.runId))?.value;
    if (!run) return;
    try {
      const delay = await this.inLane(await this.receivers.of(report, run), report, run, stopping);
      if (delay !== undefined) await this.bus.reports.sendAt(report, Date.now() + delay);
    } catch (error) {
      if (!(error instanceof SendError) || stopping.aborted) throw error;
      await this.afterFailure(report, error);
    }
  }

  /** How long to wait, when it is not this report's turn. */
  private async inLane(
    receiver: Receiver,
    report: Report,
    run: Run,
    stopping: AbortSignal,
  ): Promise<number | undefined> {
    const { lane } = receiver;
    const count = this.underWay.get(lane) ?? 0;
    if (count >= AT_ONCE_IN_A_LANE) return BUSY_DELAY_MS + Math.random() * FULL_LANE_DELAY_MS;
    this.underWay.set(lane, count + 1);
    try {
      return (await this.tellInTurn(receiver, report, run, stopping)) ? undefined : BUSY_DELAY_MS;
    } finally {
      this.underWay.set(lane, (this.underWay.get(lane) ?? 1) - 1);
    }
  }

  /** `false` when another report holds the place. */
  private async tellInTurn(receiver: Receiver, report: Report, run: Run, stopping: AbortSignal): Promise<boolean> {
    const { reports, runs } = this.bus;
    const stored = await reports.slot(receiver.place);
    const { runNumber = 0, told: toldBefore, heldUntil = 0 } = stored?.value ?? {};
    if (runNumber > run.number) return true;
    if (heldUntil > Date.now()) return false;
    const slot = { v: 1, runNumber: run.number } as const;
    const held = await reports.saveSlot(
      receiver.place,
      { ...slot, heldUntil: Date.now() + HOLD_MS },
      stored?.revision ?? 0,
    );
    if (held === undefined) return false;

    let told = runNumber === run.number ? toldBefore : undefined;
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(new Error("no answer in time")), SEND_TIMEOUT_MS);
    try {
      // Read while the place is held, so that it is no older than anything told there before.
      const current = (await runs.get(run.id))?.value ?? run;
      if (told === receiver.news(current)) return true;
      await receiver.tell(current, AbortSignal.any([patience.signal, stopping]));
      told = receiver.news(current);
      this.results.inc({ kind: report.target.kind, result: "delivered" });
      return true;
    } finally {
      clearTimeout(timer);
      await reports.saveSlot(receiver.place, { ...slot, told }, held);
    }
  }

  private async afterFailure(report: Report, { message, retryAt }: SendError): Promise<void> {
    const { runId, target, failures, createdAt } = report;
    const backoff = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** failures);
    const nextTry = retryAt === undefined ? Number.POSITIVE_INFINITY : Math.max(retryAt, Date.now() + backoff);
    const details = { runId, target, cause: message };
    if (nextTry > createdAt + this.retryForMs) {
      await this.bus.reports.giveUp(report, message);
      this.results.inc({ kind: target.kind, result: "given-up" });
      this.context.log.error(details, "a report cannot be delivered and went to the dead letters");
    } else {
      await this.bus.reports.sendAt({ ...report, failures: failures + 1 }, nextTry);
      this.results.inc({ kind: target.kind, result: "retried" });
      this.context.log.warn(details, "a report was not delivered and will be tried again");
    }
  }
}
