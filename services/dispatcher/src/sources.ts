import type { Bus, Run } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { type CheckOptions, checkFile, gatherTemplates, type Plan } from "@switchyard/pipeline";
import { LRUCache } from "lru-cache";

const MEGABYTE = 1024 * 1024;

/** The run cannot go on, and trying again will not help. */
export class UnrunnableError extends Error {}

type Revisions = Pick<Run, "revision" | "templates">;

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
  async pinTemplates(revision: number): Promise<Run["templates"]> {
    const pinned = new Map<string, number>();
    await gatherTemplates(await this.yamlAt(this.bus.pipelines, revision), async (name) => {
      const template = await this.bus.templates.get(name);
      if (template) pinned.set(name, template.revision);
      return template?.yaml;
    });
    return Object.fromEntries(pinned);
  }

  async plan({ revision, templates: pinned }: Revisions): Promise<Plan> {
    const key = JSON.stringify([revision, pinned]);
    const cached = this.plans.get(key);
    if (cached) return cached;
    const yaml = await this.yamlAt(this.bus.pipelines, revision);
    const templates = new Map<string, string>();
    for (const [name, at] of Object.entries(pinned)) templates.set(name, await this.yamlAt(this.bus.templates, at));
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

  async event(id: string): Promise<Envelope> {
    const event = this.events.get(id) ?? (await this.bus.events.get(id));
    if (!event) throw new UnrunnableError("its event has expired");
    this.events.set(id, event);
    return event;
  }

  private async yamlAt(store: Bus["pipelines"], revision: number): Promise<string> {
    const document = await store.at(revision);
    if (!document) throw new UnrunnableError(`revision ${revision} of its pipeline or template is not stored`);
    return document.yaml;
  }
}
