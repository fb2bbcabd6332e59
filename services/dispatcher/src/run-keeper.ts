import {
  ABOUT_FIELDS,
  currentTraceparent,
  hasEnded,
  inTrace,
  type Run,
  type RunInput,
  type RunRequest,
  resourceOf,
  type Stored,
} from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { LRUCache } from "lru-cache";
import type { Effects } from "./effects.ts";
import { Lines } from "./lines.ts";
import { abandon, advance, createRun, type RunIdentity } from "./machine/advance.ts";
import { oneLine } from "./machine/begin.ts";
import { commandsFor, newCommands } from "./machine/commands.ts";
import { RunNumbers } from "./run-numbers.ts";
import { loadScene, type Scene, type SceneParts } from "./scene.ts";
import { UnrunnableError, unlessUnrunnable } from "./sources.ts";
import type { Admission, Candidate } from "./storm/admission.ts";

const LONGEST_ABOUT = 300;
const CACHED_RUN_BYTES = 16 * 1024 * 1024;

interface Batch {
  inputs: RunInput[];
  redelivered: boolean;
  createdAt: number;
  done: Promise<void>;
}

/** What the admission of a request needs from the stores. */
interface Reading extends Pick<Candidate, "request" | "event" | "pausedBy"> {
  templates: Run["templates"];
  /** The run that it retries. */
  earlier: Run | undefined;
}

type SceneOf = (run: RunIdentity) => Promise<Scene>;
/** The next state, or `undefined` when there is to be no run. */
type Change = (before: Run | undefined, sceneOf: SceneOf) => Promise<Run | undefined>;

export interface RunKeeperParts extends SceneParts {
  effects: Effects;
  admission: Admission;
  onSaved(before: Run | undefined, after: Run): void;
}

/** Takes each input through load, advance, revision-checked save, and the commands of the saved state. */
export class RunKeeper {
  /** The states that this replica saved last. One may be stale, which the save then shows. */
  private readonly recent = new LRUCache<string, Stored<Run>>({ maxSize: CACHED_RUN_BYTES });
  /** One change of a run at a time on this replica, so that its own saves do not collide. */
  private readonly lines = new Lines();
  private readonly waiting = new Map<string, Batch>();
  private readonly numbers: RunNumbers;

  constructor(private readonly parts: RunKeeperParts) {
    this.numbers = new RunNumbers(parts.bus.runs);
  }

  /** The inputs of a run that arrive while it is being saved share the next save, which a wide run needs. */
  handle(input: RunInput, redelivered: boolean): Promise<void> {
    const { runId } = input;
    const batch = this.waiting.get(runId) ?? this.openBatch(runId);
    batch.inputs.push(input);
    batch.redelivered ||= redelivered;
    return batch.done;
  }

  /** Ends the run of an input that kept failing, as it might otherwise wait for ever. */
  async giveUp(input: RunInput, cause: string): Promise<void> {
    const reason = `the dispatcher could not handle it: ${cause}`;
    await this.lines.run(input.runId, () =>
      this.change(input.runId, true, async (before) => {
        if (before) return hasEnded(before.status) ? before : abandon(before, reason, Date.now());
        await this.parts.bus.runs.refuse(input.runId, "error", reason);
        return undefined;
      }),
    );
  }

  private openBatch(runId: string): Batch {
    const apply = (): Promise<void> => {
      this.waiting.delete(runId);
      const request = batch.inputs.find((input) => input.kind === "request");
      // Read beside the run's record, which is nearly always absent, and not after it.
      const reading = request && this.readFor(request);
      reading?.catch(() => {});
      return this.change(runId, batch.redelivered, async (stored, sceneOf) => {
        const before = stored ?? (reading && (await this.admit(await reading, batch, sceneOf)));
        const news = batch.inputs.filter(({ kind }) => kind !== "request");
        if (!before || hasEnded(before.status) || news.length === 0) return before;
        return orAbandon(before, async () => {
          const { facts, turn } = await sceneOf(before);
          return facts.run(() => advance(before, news, turn));
        });
      });
    };
    const batch: Batch = { inputs: [], redelivered: false, createdAt: Date.now(), done: this.lines.run(runId, apply) };
    this.waiting.set(runId, batch);
    return batch;
  }

  private async readFor(request: RunRequest): Promise<Reading> {
    const { bus, sources } = this.parts;
    const earlier = request.retry && (await bus.runs.get(request.retry.of))?.value;
    const [event, templates, pausedBy] = await Promise.all([
      sources.event(request.eventId, request.origin),
      earlier?.templates ?? sources.pinTemplates(request),
      bus.storms.pausedBy(request.pipeline),
    ]);
    return { request, earlier, event, templates, pausedBy };
  }

  private async admit(
    { request, earlier, event, templates, pausedBy }: Reading,
    { createdAt, redelivered }: Batch,
    sceneOf: SceneOf,
  ): Promise<Run | undefined> {
    const { sources, admission } = this.parts;
    const { runId: id, pipeline, revision, origin, eventId, reason: cause, retry } = request;
    const identity: RunIdentity = {
      id,
      pipeline,
      revision,
      origin,
      templates,
      eventId,
      eventType: event.type,
      about: aboutOf(event),
      retryOf: retry?.of,
      cause,
      namespace: resourceOf((await this.parts.bus.pipelines.at(revision))?.owner)?.namespace,
      traceparent: currentTraceparent(),
      number: 0,
      createdAt,
    };
    const plan = await unlessUnrunnable(sources.plan(identity));
    const admitted = plan
      ? await admission.decide({ request, event, plan, pausedBy, redelivered, namespace: identity.namespace })
      : { causes: event.causes };
    if (!admitted) return undefined;
    Object.assign(identity, admitted);
    identity.number = await this.numbers.next(pipeline);
    return orAbandon(identity, async () => {
      const { facts, turn } = await sceneOf(identity);
      return facts.run(() => createRun(identity, event, turn, retry?.from === "failed" ? earlier : undefined));
    });
  }

  private async change(runId: string, redelivered: boolean, change: Change): Promise<void> {
    const { bus, effects, onSaved } = this.parts;
    for (let cached = redelivered ? undefined : this.recent.get(runId); ; cached = undefined) {
      let scene: Promise<Scene> | undefined;
      const sceneOf: SceneOf = (run) => {
        scene ??= loadScene(run, this.parts);
        return scene;
      };
      const stored = cached ?? (await bus.runs.get(runId));
      const before = stored?.value;
      const after = await change(before, sceneOf);
      if (!after) return;
      // Compared as JSON, where a field that is set to undefined is no field.
      const text = JSON.stringify(after);
      if (text !== JSON.stringify(before)) {
        const revision = await bus.runs.save(after, stored?.revision ?? 0);
        if (revision === undefined) continue;
        if (hasEnded(after.status)) this.recent.delete(runId);
        else this.recent.set(runId, { value: after, revision }, { size: text.length });
        onSaved(before, after);
      } else if (cached) continue; // It may only look like no news because the copy is stale.
      const commands = redelivered ? commandsFor(after) : newCommands(before, after);
      return inTrace(after.traceparent, () => effects.perform(after, commands, () => sceneOf(after)));
    }
  }
}

function aboutOf({ trigger }: Envelope): Run["about"] {
  const fields = ABOUT_FIELDS.filter((field) => (trigger[field] ?? "") !== "");
  if (fields.length === 0) return undefined;
  return Object.fromEntries(fields.map((field) => [field, oneLine(String(trigger[field]), LONGEST_ABOUT)]));
}

async function orAbandon(run: RunIdentity, next: () => Promise<Run>): Promise<Run> {
  try {
    return await next();
  } catch (error) {
    if (!(error instanceof UnrunnableError)) throw error;
    return abandon(run, error.message, Date.now());
  }
}
