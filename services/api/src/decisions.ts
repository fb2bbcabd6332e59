import type { Decision } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { addresseeOf, distanceOf, explainMatch, storedTriggers } from "@switchyard/triggers";
import { closestWord } from "@switchyard/values";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import type { ApiContext } from "./context.ts";
import { outcomeOf } from "./match-outcome.ts";
import { pacer } from "./pacing.ts";
import type { Page, PageQuery } from "./paging.ts";
import { RepositoryDecisions } from "./repository-decisions.ts";

const READS_AT_ONCE = 50;
const RANK_DIGITS = 4;

/** A decision never changes, so the pages of one share the work of ordering them. */
export const newRankings = (): LRUCache<string, string[]> =>
  new LRUCache({ maxSize: 200_000, ttl: 60_000, sizeCalculation: (keys) => keys.length + 10 });

const clauseShape = z.object({
  filter: z.string(),
  wanted: z.string(),
  saw: z.string().optional().describe("Absent when the event lacks the field"),
  passed: z.boolean(),
  reason: z.string(),
});

export const decisionShape = z
  .object({
    pipeline: z.string(),
    outcome: z.enum(["started", "skipped", "debounced", "limited", "error"]),
    reason: z.string(),
    runId: z.string().optional(),
    revision: z.int().optional().describe("The pipeline's revision that was in force"),
    entries: z
      .array(z.object({ event: z.string(), matched: z.boolean(), clauses: z.array(clauseShape) }))
      .describe('The entries of its "on" that hear the event\'s type, clause by clause'),
    notes: z.array(z.string()).optional().describe("Why a lookup at the forge gave nothing"),
  })
  .meta({ id: "Decision" });

export type DecisionView = z.infer<typeof decisionShape>;

/** What became of one event. Only matches are stored: a skip's reason is worked out from the revision then in force. */
export class EventDecisions {
  private readonly matches: Map<string, Decision["matches"][number]>;
  private readonly inRepository: RepositoryDecisions;

  constructor(
    private readonly context: ApiContext,
    private readonly envelope: Envelope,
    private readonly decision: Decision,
    private readonly rankings: ReturnType<typeof newRankings>,
  ) {
    this.matches = new Map(decision.matches.map((match) => [match.pipeline, match]));
    this.inRepository = new RepositoryDecisions(context.bus, envelope, decision);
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
    const read = await this.inRepository.of(pipeline, document);
    if (read !== "stored") return read;
    if (!document) {
      const names = await this.context.lists.pipeline.now();
      const meant = names.has(pipeline) ? undefined : closestWord(pipeline, [...names.keys()]);
      const reason = `there was no such pipeline when the event came${meant ? `; did you mean "${meant}"?` : ""}`;
      return { pipeline, outcome: "skipped", reason, entries: [] };
    }
    const { matched, reason, entries } = explainMatch(pipeline, storedTriggers(document.on, catalogue), this.envelope);
    const details = { revision: document.revision, entries, ...(notes?.length && { notes }) };
    const match = this.matches.get(pipeline);
    if (!match) {
      const why = matched ? 'it would match now, but the matcher had other "eventTypes" then' : reason;
      return { pipeline, outcome: "skipped", reason: why, ...details };
    }
    const outcome = await outcomeOf(bus, this.envelope, match);
    return outcome && { pipeline, ...outcome, ...details };
  }

  /** The pipelines that matched, then the others that hear the event's type. `undefined` until all are decided. */
  async page({ limit, cursor = "" }: PageQuery): Promise<Page<DecisionView> | undefined> {
    const keys = this.rankings.get(this.envelope.id) ?? (await this.rank());
    this.rankings.set(this.envelope.id, keys);
    const rest = keys.filter((key) => key > cursor);
    const shown = rest.slice(0, limit);
    const items: DecisionView[] = [];
    for (let from = 0; from < shown.length; from += READS_AT_ONCE) {
      const names = shown.slice(from, from + READS_AT_ONCE).map((key) => key.slice(RANK_DIGITS));
      for (const view of await Promise.all(names.map((name) => this.of(name)))) {
        if (!view) return undefined;
        items.push(view);
      }
    }
    return { items, next: rest.length > limit ? (shown.at(-1) ?? null) : null };
  }

  /** Each name after its rank, in order: the fewer clauses failed and the more held, the nearer the miss. */
  private async rank(): Promise<string[]> {
    const { bus, catalogue, lists } = this.context;
    const { storeRevision, error } = this.decision;
    const only = addresseeOf(this.envelope);
    if (only !== undefined) return [keyOf(0, only)];
    const current = await lists.pipeline.now();
    const keys = [...this.matches.keys()].map((name) => keyOf(0, name));
    const read = this.inRepository.names;
    for (const name of read) if (!this.matches.has(name)) keys.push(keyOf(1, name));
    const pace = pacer();
    for (const name of [...current.keys(), ...lists.pipeline.deleted]) {
      if (this.matches.has(name) || read.has(name)) continue;
      const listed = current.get(name);
      const isInForce = error !== undefined || (listed && listed.revision <= storeRevision);
      const document = isInForce ? listed : await bus.pipelines.asOf(name, storeRevision);
      const { entries } = explainMatch(name, storedTriggers(document?.on, catalogue), this.envelope);
      const held = Math.max(...entries.map(({ clauses }) => clauses.filter(({ passed }) => passed).length));
      // Other repositories' own pipelines would crowd out the rest.
      const isOffered = entries.length > 0 && (await this.inRepository.of(name, document ?? {})) === "stored";
      if (isOffered) keys.push(keyOf(10 * (distanceOf(entries) + 1) + 9 - Math.min(9, held), name));
      await pace();
    }
    return keys.sort();
  }
}

const keyOf = (rank: number, name: string): string => String(rank).padStart(RANK_DIGITS, "0") + name;
