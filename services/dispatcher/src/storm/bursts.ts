import type { Burst, Bus, RunRequest, StormCheck } from "@switchyard/bus";
import type { Resolved, StormControl } from "@switchyard/pipeline";
import { formatDuration } from "@switchyard/values";
import { Lines } from "../lines.ts";
import type { CatchUp } from "./checks.ts";

type Debounce = NonNullable<Resolved<StormControl>["debounce"]>;

interface Arrival {
  request: RunRequest;
  /** When ingest accepted its event. */
  order: number;
  redelivered: boolean;
}

/** Debouncing: of the events that follow each other within a window, only the last gets a run. */
export class Bursts {
  private readonly lines = new Lines();

  constructor(private readonly bus: Bus) {}

  async add(key: string, { request, order, redelivered }: Arrival, { window, maxWait }: Debounce): Promise<void> {
    const { runs, storms } = this.bus;
    let needsTimer = redelivered;
    const change = async (burst: Burst | undefined): Promise<Burst | undefined> => {
      const waiting = burst?.waiting;
      if ([waiting?.request.runId, burst?.lastRunId].includes(request.runId)) return undefined;
      const isLate = burst !== undefined && order < burst.newest;
      const loser = isLate ? request : waiting?.request;
      // Written before the swap, so that a crash cannot leave an event without a decision.
      const later = isLate ? "a later event" : `event ${request.eventId}`;
      if (loser)
        await runs.refuse(
          loser.runId,
          "debounced",
          `debounce: ${later} took its place (window ${formatDuration(window)})`,
        );
      if (isLate) return undefined;
      const now = Date.now();
      const since = waiting?.since ?? now;
      const dueAt = Math.min(now + window, since + (maxWait ?? Number.POSITIVE_INFINITY));
      // A timer that rings too early sets the next, so a burst needs one however many events it has.
      needsTimer ||= !waiting || dueAt < waiting.dueAt;
      return { ...burst, v: 1, newest: order, waiting: { request, since, dueAt } };
    };
    const burst = await this.lines.run(key, () => storms.bursts.update(key, change));
    if (needsTimer && burst?.waiting) await this.checkAt(key, burst.waiting.dueAt);
  }

  async check({ key, at }: StormCheck, catchUp: CatchUp): Promise<void> {
    const { storms, runInputs } = this.bus;
    const isDue = (burst: Burst | undefined): boolean => (burst?.waiting?.dueAt ?? Number.POSITIVE_INFINITY) <= at;
    const before = (await storms.bursts.latest(key))?.value;
    if (isDue(before)) await catchUp(before?.waiting?.request.pipeline);
    const change = async (burst: Burst | undefined): Promise<Burst | undefined> => {
      if (!burst?.waiting || !isDue(burst)) return undefined;
      const { request } = burst.waiting;
      await runInputs.send({ ...request, endsBurst: true });
      return { v: 1, newest: burst.newest, lastRunId: request.runId };
    };
    const burst = await this.lines.run(key, () => storms.bursts.update(key, change));
    if (burst?.waiting) await this.checkAt(key, burst.waiting.dueAt);
  }

  private checkAt(key: string, at: number): Promise<void> {
    return this.bus.storms.checks.sendAt(key, { v: 1, kind: "burst", key, at }, at);
  }
}
