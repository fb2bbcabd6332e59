import type { Bus, DocumentContent, Origin, Run } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { type CheckOptions, checkFile, gatherTemplates, type Plan } from "@switchyard/pipeline";
import type { JsonObject } from "@switchyard/values";
import { LRUCache } from "lru-cache";

const MEGABYTE = 1024 * 1024;

/** The run cannot go on, and trying again will not help. */
export class UnrunnableError extends Error {}

export const unlessUnrunnable = <T>(loading: Promise<T>): Promise<T | undefined> =>
  loading.catch((error) => {
    if (!(error instanceof UnrunnableError)) throw error;
    return undefined;
  });

type Version = Pick<Run, "revision" | "origin">;

/** The plans and events that runs follow. Neither changes once it is stored, so both are cached. */
export class Sources {
  private readonly plans = new LRUCache<string, Plan>({ maxSize: 4 * MEGABYTE });
  private readonly events = new LRUCache<string, Envelope>({
    maxSize: 32 * MEGABYTE,
    sizeCalculation: ({ payload }) => 2000 + payload.length,
  });

  constructor(
    private readonly bus: Bus,
    private readonly options: Omit<CheckOptions, "templates">,
  ) {}

  /** The present revision of each template that a pipeline uses. */
  async pinTemplates(version: Version): Promise<Run["templates"]> {
    const pinned = new Map<string, number>();
    if (version.origin?.fault) return {};
    const { yaml, templates: own = {} } = await this.pipelineAt(version);
    await gatherTemplates(
      yaml,
      async (name) => {
        if (Object.hasOwn(own, name)) return own[name];
        const template = await this.bus.templates.get(name);
        if (template) pinned.set(name, template.revision);
        return template?.yaml;
      },
      this.options.limits,
    );
    return Object.fromEntries(pinned);
  }

  async plan({ revision, origin, templates: pinned }: Version & Pick<Run, "templates">): Promise<Plan> {
    if (origin?.fault) throw new UnrunnableError(origin.fault);
    const key = JSON.stringify([origin?.copy ?? revision, pinned]);
    const cached = this.plans.get(key);
    if (cached) return cached;
    const { yaml, templates: own = {} } = await this.pipelineAt({ revision, origin });
    const templates = new Map(Object.entries(own));
    for (const [name, at] of Object.entries(pinned))
      templates.set(name, (await this.documentAt(this.bus.templates, at)).yaml);
    const { documents, problems } = checkFile(yaml, { ...this.options, templates });
    const [document] = documents;
    if (document?.kind !== "pipeline") {
      const first = problems.find(({ severity }) => severity === "error");
      throw new UnrunnableError(`the pipeline is no longer valid: line ${first?.line}: ${first?.message}`);
    }
    this.plans.set(key, document.plan, {
      size: [yaml, ...templates.values()].reduce((sum, text) => sum + text.length, 0),
    });
    return document.plan;
  }

  /** To a repository's pipeline, an event that names no repository is about its default branch. */
  async event(id: string, origin?: Origin): Promise<Envelope> {
    const event = this.events.get(id) ?? (await this.bus.events.get(id));
    if (!event) throw new UnrunnableError("its event has expired");
    this.events.set(id, event);
    // The store adds what the matcher found only to an event that has lookups.
    const facts = origin?.copy && !event.lookups ? await this.factsOf(id) : undefined;
    if (facts) return { ...event, trigger: { ...event.trigger, ...facts } };
    if (!origin || event.trigger.repo !== undefined) return event;
    const { repo, cloneUrl, defaultBranch, commit } = origin;
    const place = { repo, cloneUrl, defaultBranch, branch: defaultBranch, ...(commit && { commitSha: commit }) };
    return { ...event, trigger: { ...place, ...event.trigger } };
  }

  private async factsOf(eventId: string): Promise<JsonObject | undefined> {
    return (await this.bus.decisions.get(eventId))?.facts;
  }

  private async pipelineAt({ revision, origin }: Version): Promise<DocumentContent> {
    if (!origin?.copy) return this.documentAt(this.bus.pipelines, revision);
    const copy = await this.bus.repositories.copy(origin.copy);
    if (!copy) throw new UnrunnableError(`the copy of ${origin.file} has expired`);
    return copy;
  }

  private async documentAt(store: Bus["pipelines"], revision: number): Promise<DocumentContent> {
    const document = await store.at(revision);
    if (!document) throw new UnrunnableError(`revision ${revision} of its pipeline or template is not stored`);
    return document;
  }
}
