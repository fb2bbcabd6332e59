import { type Bus, type Resource, resourceOwner } from "@switchyard/bus";
import { type CheckOptions, checkFile, gatherTemplates } from "@switchyard/pipeline";
import { isName, stringifyJson } from "@switchyard/values";
import { type PipelineResource, type PipelineStatus, storedName } from "./resource.ts";
import { specText, withPaths } from "./spec-text.ts";

export interface Mirrored extends Pick<PipelineStatus, "revision" | "events" | "problems"> {
  reason: "Stored" | "Invalid" | "NameTaken" | "NameTooLong";
  message: string;
}

/** Writes resources to the pipeline store. It never touches a pipeline that came from anywhere else. */
export class Mirror {
  constructor(
    private readonly bus: Bus,
    private readonly rules: Omit<CheckOptions, "templates">,
  ) {}

  async store({ metadata, spec, status }: PipelineResource): Promise<Mirrored> {
    const { pipelines, templates: templateStore, audit } = this.bus;
    const [name, owner] = [storedName(metadata), resourceOwner(metadata)];
    if (!isName(name)) return { reason: "NameTooLong", message: "namespace and name may have 127 characters together" };
    const current = await pipelines.get(name);
    if (current && current.owner !== owner) {
      return { reason: "NameTaken", message: `a pipeline "${name}" was stored by other means; delete that one first` };
    }

    const yaml = specText(spec);
    const templates = await gatherTemplates(
      yaml,
      async (used) => (used.split("@").every(isName) ? (await templateStore.get(used))?.yaml : undefined),
      this.rules.limits,
    );
    const checked = checkFile(yaml, { ...this.rules, templates });
    const problems = withPaths(yaml, checked.problems);
    const [document] = checked.documents;
    if (document?.kind !== "pipeline") {
      const first = problems.find(({ severity }) => severity === "error");
      const message = `${first?.path}: ${first?.message}${current ? " (the last valid spec stays in force)" : ""}`;
      return { reason: "Invalid", message, problems, revision: current?.revision, events: current && status.events };
    }

    const on = document.on === undefined ? undefined : stringifyJson(document.on);
    const { revision, changed } = await pipelines.put(name, { yaml, on, owner });
    if (changed) await audit.record({ actor: owner, action: "pipeline.put", target: name });
    const events = [...new Set(document.triggers.map(({ event }) => event))].join(",") || "manual";
    return { reason: "Stored", message: `stored as "${name}"`, revision, events, problems };
  }

  async remove(resource: Resource): Promise<void> {
    const { pipelines, audit } = this.bus;
    const [name, owner] = [storedName(resource), resourceOwner(resource)];
    if ((await pipelines.get(name))?.owner !== owner) return;
    if (await pipelines.delete(name)) await audit.record({ actor: owner, action: "pipeline.delete", target: name });
  }
}
