import type { Bus, Refusal, Run, RunRequest } from "@switchyard/bus";
import { type Envelope, loopIn } from "@switchyard/events";
import { EvaluationError } from "@switchyard/expression";
import { conditionVerdict, type Plan, type Resolved, rendererBeforeRun, type StormControl } from "@switchyard/pipeline";
import { deriveId, formatDuration } from "@switchyard/values";
import { Lines } from "../lines.ts";
import { whyHeld } from "../machine/advance.ts";
import { oneLine } from "../machine/begin.ts";
import type { Bursts } from "./bursts.ts";
import { causesOf, leaveFootprint } from "./chain.ts";
import type { Groups } from "./groups.ts";

const LONGEST_GROUP_NAME = 500;

type Rules = Resolved<StormControl>;

export interface Candidate {
  request: RunRequest;
  event: Envelope;
  plan: Plan;
  pausedBy: string | undefined;
  redelivered: boolean;
  /** That of the Pipeline resource, if it is one. */
  namespace: string | undefined;
}

class Refused extends Error {
  constructor(
    readonly outcome: Refusal["outcome"],
    reason: string,
  ) {
    super(reason);
  }
}

/** Decides whether an event that matched gets a run. Each check gives the same answer when it is repeated. */
export class Admission {
  private readonly tallies = new Lines();

  constructor(
    private readonly bus: Bus,
    private readonly bursts: Bursts,
    private readonly groups: Groups,
  ) {}

  /** `undefined` when there is no run: the refusal is stored, or the event waits for its burst to end. */
  async decide(candidate: Candidate): Promise<Pick<Run, "causes" | "group"> | undefined> {
    const { request, redelivered } = candidate;
    // A limit that has refused could by now allow, and the answer that was given must stand.
    if (redelivered && !request.endsBurst && (await this.bus.runs.refusal(request.runId))) return undefined;
    try {
      return await this.check(candidate);
    } catch (error) {
      if (!(error instanceof Refused || error instanceof EvaluationError)) throw error;
      await this.bus.runs.refuse(request.runId, error instanceof Refused ? error.outcome : "error", error.message);
      return undefined;
    }
  }

  private async check({
    request,
    event,
    plan,
    pausedBy,
    redelivered,
    namespace,
  }: Candidate): Promise<Pick<Run, "causes" | "group"> | undefined> {
    const { pipeline, runId, origin } = request;
    // A person who asks for a run is held back only by its concurrency group.
    const isAskedFor = event.manual !== undefined || request.retry !== undefined;
    const causes = await causesOf(this.bus, event);
    const loop = !request.retry && loopIn(causes, pipeline);
    if (loop) throw new Refused("skipped", loop);
    if (pausedBy !== undefined && !isAskedFor) throw new Refused("skipped", `the pipeline is paused, by ${pausedBy}`);
    const verdict = conditionVerdict(plan, event, pipeline);
    if (!verdict.holds) throw new Refused(verdict.isError ? "error" : "skipped", verdict.reason);

    const { debounce, limit, concurrency } = rendererBeforeRun(plan, event, pipeline).resolve(plan.storm);
    const order = request.retry?.at ?? Date.parse(event.receivedAt);
    // Strangers' events have a burst and a count of their own, so that they cannot crowd trusted ones out.
    const scope = [pipeline, String(event.trigger.trusted !== false)];
    if (debounce && !isAskedFor && !request.endsBurst) {
      await this.bursts.add(deriveId(...scope, debounce.key ?? ""), { request, order, redelivered }, debounce);
      return undefined;
    }
    const group = concurrency && {
      // Pipelines whose groups both came out empty have nothing to do with each other.
      name: oneLine(concurrency.group, LONGEST_GROUP_NAME) || pipeline,
      order,
      replaces: concurrency.onConflict === "replace",
    };
    const refuseIfBusy = async (mayJoin: boolean): Promise<void> => {
      const busy =
        group &&
        (await this.groups.whyNot({ id: runId, group, namespace, origin }, concurrency.onConflict === "skip", mayJoin));
      if (busy) throw new Refused(busy.outcome, busy.reason);
    };
    // Asked first without joining, so that neither a busy group uses up the limit nor a limited run holds the group.
    await refuseIfBusy(false);
    if (limit && !isAskedFor) await this.count(deriveId(...scope, limit.key ?? ""), runId, limit);
    if (concurrency?.onConflict === "skip" && !whyHeld(event, plan)) await refuseIfBusy(true);
    await leaveFootprint(this.bus, request, event, plan);
    return { causes: causes.length > 0 ? causes : undefined, group };
  }

  private count(id: string, runId: string, { runs, per, key }: NonNullable<Rules["limit"]>): Promise<unknown> {
    return this.tallies.run(id, () =>
      this.bus.storms.tallies.update(id, (tally) => {
        if (tally?.runs.some((run) => run.runId === runId)) return undefined;
        const now = Date.now();
        const counted = tally?.runs.filter(({ at }) => at > now - per) ?? [];
        const freed = counted.at(-runs);
        if (!freed) return { v: 1, runs: [...counted, { runId, at: now }] };
        const whose = key === undefined ? "" : ` for "${oneLine(key, 100)}"`;
        const next = new Date(freed.at + per).toISOString();
        throw new Refused(
          "limited",
          `limit: ${runs} in ${formatDuration(per)} is reached${whose}; the next may start at ${next}`,
        );
      }),
    );
  }
}
