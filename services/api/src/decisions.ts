import type { Decision, Refusal } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { type EntryVerdict, explainMatch, storedTriggers } from "@switchyard/triggers";
import type { ApiContext } from "./context.ts";
import type { Page, PageQuery } from "./paging.ts";

const READS_AT_ONCE = 50;
const MOST_READ_FOR_A_PAGE = 2000;

export interface DecisionView {
  pipeline: string;
  outcome: "started" | Refusal["outcome"];
  reason: string;
  runId?: string;
  /** The pipeline's revision that was in force. */
  revision?: number;
  /** The entries of its `on:` that hear the event's type, clause by clause. */
  entries: EntryVerdict[];
  /** Why a lookup at the forge gave nothing. */
  notes?: string[];
}

/** What became of one event. Only matches are stored: a skip's reason is worked out from the revision then in force. */
export class EventDecisions {
  private readonly matches: Map<string, Decision["matches"][number]>;

  constructor(
    private readonly context: ApiContext,
    private readonly envelope: Envelope,
    private readonly decision: Decision,
  ) {
    this.matches = new Map(decision.matches.map((match) => [match.pipeline, match]));
  }

  async only(pipeline: string): Promise<Page<DecisionView> | undefined> {
    const view = await this.of(pipeline);
    return view && { items: [view], next: null };
  }

  /** `undefined` while the pipeline matched and the dispatcher has yet to answer. */
  private async of(pipeline: string): Promise<DecisionView | undefined> {
    const { bus, catalogue } = this.context;
    const { storeRevision, notes, error } = this.decision;
    if (error) return { pipeline, outcome: "error", reason: error, entries: [] };
    const document = await bus.pipelines.asOf(pipeline, storeRevision);
    if (!document) {
      return { pipeline, outcome: "skipped", reason: "there was no such pipeline when the event came", entries: [] };
    }
    const { matched, reason, entries } = explainMatch(pipeline, storedTriggers(document.on, catalogue), this.envelope);
    const details = { revision: document.revision, entries, ...(notes?.length && { notes }) };
    const match = this.matches.get(pipeline);
    if (!match) {
      const why = matched ? 'it would match now, but the matcher had other "eventTypes" then' : reason;
      return { pipeline, outcome: "skipped", reason: why, ...details };
    }
    const { runId } = match;
    if (await bus.runs.get(runId)) return { pipeline, outcome: "started", reason: match.reason, runId, ...details };
    const refusal = await bus.runs.refusal(runId);
    return refusal && { pipeline, outcome: refusal.outcome, reason: refusal.reason, ...details };
  }

  /** The pipelines that matched, then the others that hear the event's type. `undefined` until all are decided. */
  async page({ limit, cursor = "" }: PageQuery): Promise<Page<DecisionView> | undefined> {
    const { manual, tickOf } = this.envelope;
    const only = manual?.pipeline ?? tickOf;
    const names = only === undefined ? await this.context.bus.pipelines.namesEverUsed() : [only];
    const keys = names.map((name) => `${this.matches.has(name) ? 0 : 1}${name}`);
    const rest = keys.filter((key) => key > cursor).sort();
    const items: DecisionView[] = [];
    let read = 0;
    while (read < Math.min(rest.length, MOST_READ_FOR_A_PAGE) && items.length < limit) {
      const batch = rest.slice(read, read + Math.min(READS_AT_ONCE, limit - items.length));
      for (const view of await Promise.all(batch.map((key) => this.of(key.slice(1))))) {
        if (!view) return undefined;
        if (view.outcome !== "skipped" || view.entries.length > 0 || only !== undefined) items.push(view);
      }
      read += batch.length;
    }
    return { items, next: read < rest.length ? (rest[read - 1] ?? null) : null };
  }
}
