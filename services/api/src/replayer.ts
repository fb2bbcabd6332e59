import { setTimeout as sleep } from "node:timers/promises";
import { type Envelope, replayedEvent } from "@switchyard/events";
import type { Plan } from "@switchyard/pipeline";
import { explainMatch, MatchIndex, storedTriggers, type Trigger } from "@switchyard/triggers";
import { runIdFor } from "@switchyard/values";
import { z } from "zod";
import { OUTCOMES, refusalBeforeStorm } from "./backtest/simulation.ts";
import type { ApiContext } from "./context.ts";
import { checkStored } from "./documents.ts";
import { pacer } from "./pacing.ts";
import { deafnessOf } from "./repository-decisions.ts";
import { notFound } from "./requests.ts";
import { time } from "./shapes.ts";

const MOST_FORESEEN = 100;

const forecastShape = z.object({
  pipeline: z.string(),
  outcome: z.enum(OUTCOMES),
  reason: z.string(),
  ranBefore: z.string().optional().describe("The run that the event started the first time"),
});

export const replayedShape = z
  .object({
    id: z.string().optional().describe("The new event. Absent in a dry run"),
    duplicate: z.boolean().optional(),
    of: z.string(),
    type: z.string(),
    receivedAt: time.describe("Of the original"),
    decisions: z
      .array(forecastShape)
      .describe("What stored pipelines make of it now, before debounce, limit and concurrency"),
  })
  .meta({ id: "ReplayedEvent" });

export type ReplayedEvent = z.infer<typeof replayedShape>;
type Forecast = z.infer<typeof forecastShape>;

interface Compiled {
  plan: Plan | undefined;
  whyDeaf(event: Envelope): string | undefined;
}

export interface ReplayOrder {
  pipeline?: string | undefined;
  dryRun: boolean;
  by: string;
  key: string;
}

/** Stores copies of events, and says what they will do. One serves one request. */
export class Replayer {
  private readonly index = new MatchIndex();
  private readonly plans = new Map<string, Promise<Compiled>>();
  /** Those of the one pipeline that was named, if it is stored. */
  private triggers: Trigger[] | undefined;
  private lastTime = 0;

  private constructor(
    private readonly context: ApiContext,
    private readonly order: ReplayOrder,
  ) {}

  static async open(context: ApiContext, order: ReplayOrder): Promise<Replayer> {
    const replayer = new Replayer(context, order);
    const stored = await context.lists.pipeline.now();
    const { pipeline } = order;
    const pace = pacer();
    if (pipeline === undefined) {
      for (const { name, on } of [...stored.values()]) {
        replayer.index.set(name, storedTriggers(on, context.catalogue));
        await pace();
      }
    } else if (stored.has(pipeline)) replayer.triggers = storedTriggers(stored.get(pipeline)?.on, context.catalogue);
    else if (!(await context.bus.repositories.get(pipeline.split(".")[0] ?? "")).repository) {
      throw notFound("pipeline", pipeline, stored.keys());
    }
    return replayer;
  }

  /** False only when the named pipeline is sure to skip it. */
  concerns(original: Envelope): boolean {
    const { triggers, order } = this;
    return !triggers || explainMatch(order.pipeline ?? "", triggers, { ...original, replay: undefined }).matched;
  }

  async replay(original: Envelope): Promise<ReplayedEvent> {
    const { bus } = this.context;
    const { id: of, type, receivedAt } = original;
    const copy = replayedEvent(original, { ...this.order, receivedAt: await this.nextTime() });
    const decisions = await Promise.all(this.matchesOf(copy).map((match) => this.foresee(match, copy, of)));
    if (this.order.dryRun) return { of, type, receivedAt, decisions };
    // What the forge said then stands: a pull request's head may since have moved to code that nobody has approved.
    if (copy.lookups && (await bus.decisions.get(of))?.facts) copy.lookups = undefined;
    return { id: copy.id, duplicate: !(await bus.events.add(copy)), of, type, receivedAt, decisions };
  }

  private matchesOf(copy: Envelope): { pipeline: string; matched?: boolean; reason: string }[] {
    const { pipeline } = this.order;
    if (pipeline === undefined) return this.index.match(copy).slice(0, MOST_FORESEEN);
    return this.triggers ? [{ pipeline, ...explainMatch(pipeline, this.triggers, copy) }] : [];
  }

  private async foresee(
    { pipeline, matched = true, reason }: { pipeline: string; matched?: boolean; reason: string },
    copy: Envelope,
    of: string,
  ): Promise<Forecast> {
    if (!matched) return { pipeline, outcome: "skipped", reason };
    const { runs, storms } = this.context.bus;
    const [{ plan, whyDeaf }, pausedBy, earlier] = await Promise.all([
      this.compiled(pipeline),
      storms.pausedBy(pipeline),
      runs.get(runIdFor(of, pipeline)),
    ]);
    const known = { pipeline, ranBefore: earlier?.value.id };
    const unheard = whyDeaf(copy);
    if (unheard) return { pipeline, outcome: "skipped", reason: unheard };
    if (!plan) return { ...known, outcome: "error", reason: "the stored pipeline is no longer valid" };
    if (pausedBy !== undefined && !copy.manual)
      return { ...known, outcome: "skipped", reason: `the pipeline is paused, by ${pausedBy}` };
    return { ...known, ...(refusalBeforeStorm({ name: pipeline, plan }, copy) ?? { outcome: "started", reason }) };
  }

  private compiled(pipeline: string): Promise<Compiled> {
    const compile = async (): Promise<Compiled> => {
      const stored = await this.context.bus.pipelines.get(pipeline);
      const [document] = stored ? (await checkStored(this.context, stored)).documents : [];
      return {
        plan: document?.kind === "pipeline" ? document.plan : undefined,
        whyDeaf: await deafnessOf(this.context.bus, stored?.owner),
      };
    };
    const plan = this.plans.get(pipeline) ?? compile();
    this.plans.set(pipeline, plan);
    return plan;
  }

  /** Bursts and queues order events by this time, so no two copies share one. */
  private async nextTime(): Promise<string> {
    while (!this.order.dryRun && Date.now() === this.lastTime) await sleep(1);
    this.lastTime = Date.now();
    return new Date(this.lastTime).toISOString();
  }
}
