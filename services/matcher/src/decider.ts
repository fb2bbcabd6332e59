import { setMaxListeners } from "node:events";
import type { Bus, Decision } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { messageOf } from "@switchyard/values";
import type { Lookups } from "./lookups.ts";
import type { MatcherMetrics } from "./metrics.ts";
import type { PipelineView } from "./pipeline-view.ts";

const REQUESTS_AT_ONCE = 64;

/** Decides each event once. The record comes before the run requests, so a redelivery only repeats those. */
export class Decider {
  constructor(
    private readonly bus: Bus,
    private readonly pipelines: PipelineView,
    private readonly lookups: Lookups,
    private readonly metrics: MatcherMetrics,
  ) {}

  async decide(envelope: Envelope): Promise<void> {
    const decision = await this.pipelines.match(envelope);
    const { id, lookups = [] } = envelope;
    // A forge's answers can only hold an event back, so they are not asked for one that starts nothing anyway.
    const mustAsk = lookups.includes("execution") || (lookups.length > 0 && decision.matches.length > 0);
    if (mustAsk) await this.bus.events.toLookUp.send(id, { v: 1, eventId: id }, id);
    else await this.carryOut(envelope, decision);
  }

  async decideAfterLookups(eventId: string, stopping: AbortSignal): Promise<void> {
    setMaxListeners(0, stopping);
    const envelope = await this.bus.events.get(eventId);
    if (!envelope) return;
    const earlier = await this.bus.decisions.get(eventId);
    if (earlier) return this.requestRuns(eventId, earlier);
    const { facts, notes } = await this.lookups.find(envelope, stopping);
    this.metrics.lookups.inc({ result: notes.length === 0 ? "answered" : "incomplete" });
    const decision = await this.pipelines.match({ ...envelope, trigger: { ...envelope.trigger, ...facts } });
    await this.carryOut(envelope, { ...decision, facts, notes });
  }

  /** So that the event does not look undecided for ever. */
  async recordFailure(eventId: string, cause: unknown): Promise<void> {
    const error = `the event could not be matched: ${messageOf(cause)}`;
    await this.bus.decisions.record(eventId, { v: 1, storeRevision: 0, matches: [], error });
  }

  private async carryOut({ id, receivedAt }: Envelope, proposed: Decision): Promise<void> {
    const { decision, isNew } = await this.bus.decisions.record(id, proposed);
    if (isNew) {
      this.metrics.decided.inc({ matched: String(decision.matches.length > 0) });
      this.metrics.matches.inc(decision.matches.length);
      this.metrics.delay.observe(Math.max(0, Date.now() - Date.parse(receivedAt)) / 1000);
    }
    await this.requestRuns(id, decision);
  }

  private async requestRuns(eventId: string, { matches }: Decision): Promise<void> {
    for (let start = 0; start < matches.length; start += REQUESTS_AT_ONCE) {
      const batch = matches.slice(start, start + REQUESTS_AT_ONCE);
      await Promise.all(batch.map((match) => this.bus.runInputs.send({ v: 1, kind: "request", eventId, ...match })));
    }
  }
}
