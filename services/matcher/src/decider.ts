import type { Bus, Decision, Repository } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { isReadAtCommit } from "@switchyard/repositories";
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
    const repository = this.pipelines.repositories.namedBy(envelope);
    if (repository && isReadAtCommit(repository, envelope)) return this.handOver(envelope, repository);
    // A forge's answers can only hold an event back, so they are not asked for one that starts nothing anyway.
    const mustAsk = lookups.includes("execution") || (lookups.length > 0 && decision.matches.length > 0);
    if (mustAsk) await this.bus.events.toLookUp.send(id, { v: 1, eventId: id }, id);
    else await this.carryOut(envelope, decision);
  }

  async decideAfterLookups(eventId: string, stopping: AbortSignal): Promise<void> {
    const envelope = await this.undecided(eventId);
    if (!envelope) return;
    const { facts, notes } = await this.lookups.find(envelope, stopping);
    this.metrics.lookups.inc({ result: notes.length === 0 ? "answered" : "incomplete" });
    const decision = await this.pipelines.match({ ...envelope, trigger: { ...envelope.trigger, ...facts } });
    await this.carryOut(envelope, { ...decision, facts, notes });
  }

  /** The event, unless it has expired or is decided. Then its run requests are repeated, as a crash may have lost some. */
  async undecided(eventId: string): Promise<Envelope | undefined> {
    const envelope = await this.bus.events.get(eventId);
    const earlier = envelope && (await this.bus.decisions.get(eventId));
    if (!earlier) return envelope;
    await this.requestRuns(eventId, earlier);
    return undefined;
  }

  /** So that the event does not look undecided for ever. */
  async recordFailure(eventId: string, cause: unknown): Promise<void> {
    const error = `the event could not be matched: ${messageOf(cause)}`;
    await this.bus.decisions.record(eventId, { v: 1, storeRevision: 0, matches: [], error });
  }

  async carryOut({ id, receivedAt }: Envelope, proposed: Decision): Promise<void> {
    const { decision, isNew } = await this.bus.decisions.record(id, proposed);
    if (isNew) {
      this.metrics.decided.inc({ matched: String(decision.matches.length > 0) });
      this.metrics.matches.inc(decision.matches.length);
      this.metrics.delay.observe(Math.max(0, Date.now() - Date.parse(receivedAt)) / 1000);
    }
    await this.requestRuns(id, decision);
  }

  private async handOver({ id, type, trigger }: Envelope, { name, defaultBranch }: Repository): Promise<void> {
    const { reads } = this.bus.repositories;
    const read = { v: 1, name, since: Date.now(), failures: 0 } as const;
    const isDefault = trigger.branch !== undefined && [defaultBranch, trigger.defaultBranch].includes(trigger.branch);
    if (type === "push" && isDefault) await reads.sendNow(`${id}-sync`, read);
    await reads.sendNow(id, { ...read, eventId: id });
  }

  private async requestRuns(eventId: string, { matches }: Decision): Promise<void> {
    for (let start = 0; start < matches.length; start += REQUESTS_AT_ONCE) {
      const batch = matches.slice(start, start + REQUESTS_AT_ONCE);
      await Promise.all(batch.map((match) => this.bus.runInputs.send({ v: 1, kind: "request", eventId, ...match })));
    }
  }
}
