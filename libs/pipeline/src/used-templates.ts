import { isJsonObject, type Json } from "@switchyard/values";
import { isTemplateName } from "./compile/template.ts";
import { DEFAULT_PIPELINE_LIMITS, type PipelineLimits } from "./problem.ts";
import { readYaml } from "./yaml/read.ts";

const MOST_TEMPLATES = 1000;

/** The names of the templates that a file uses directly. */
function templatesUsedBy(text: string, limits: PipelineLimits): string[] {
  const names = new Set<string>();
  const search = (value: Json): void => {
    if (Array.isArray(value)) value.forEach(search);
    if (!isJsonObject(value)) return;
    for (const use of [value.template, value.agent]) {
      if (isJsonObject(use) && typeof use.uses === "string" && isTemplateName(use.uses)) names.add(use.uses);
    }
    Object.values(value).forEach(search);
  };
  // The check reports a file that is past a limit.
  const read = text.includes("uses") ? readYaml(text, limits.pipelineBytes, { isStored: limits.isStored }) : undefined;
  for (const { value } of read?.documents ?? []) search(value);
  return [...names];
}

/** Loads the templates that a file uses, and those that they use. One that `load` does not have is left out. */
export async function gatherTemplates(
  text: string,
  load: (name: string) => Promise<string | undefined>,
  limits: PipelineLimits = DEFAULT_PIPELINE_LIMITS,
): Promise<Map<string, string>> {
  const templates = new Map<string, string>();
  const wanted = new Set(templatesUsedBy(text, limits));
  for (const name of wanted) {
    const template = wanted.size > MOST_TEMPLATES ? undefined : await load(name);
    if (template === undefined) continue;
    templates.set(name, template);
    for (const nested of templatesUsedBy(template, limits)) wanted.add(nested);
  }
  return templates;
}
