import { isName } from "@switchyard/values";
import { openDocuments } from "../open-documents.ts";
import type { PlanNode } from "../plan.ts";
import type { Report } from "../problem.ts";
import type { TemplateDocument } from "../schema/document.ts";
import type { TemplateUseDocument } from "../schema/parts.ts";
import { withInputs } from "./inputs.ts";
import { groupOf, unrunnable } from "./member.ts";
import { type Member, Site } from "./site.ts";
import { compileData, withEnv } from "./text.ts";

const MAX_TEMPLATE_DEPTH = 10;

export const isTemplateName = (text: string): boolean => text.split("@").length <= 2 && text.split("@").every(isName);

/** Puts a stored template's stage or step in the place of its use. Its problems are reported at `uses`. */
export function expandTemplate<Level extends "stage" | "step">(
  use: TemplateUseDocument,
  caller: Site,
  {
    level,
    name,
    compileBody,
  }: { level: Level; name: string; compileBody(body: NonNullable<TemplateDocument[Level]>, site: Site): Member },
): PlanNode {
  const { uses = "" } = use;
  const { compilation, around } = caller;
  const at = caller.in("uses");
  const refuse = (why: string): PlanNode => at.error(why) ?? unrunnable(name, why);
  if (!isTemplateName(uses)) return refuse('"uses" must be the name of a template, with an optional "@version"');
  if (around.templateChain.includes(uses))
    return refuse(`templates form a cycle: ${[...around.templateChain, uses].join(" uses ")}`);
  if (around.templateChain.length >= MAX_TEMPLATE_DEPTH)
    return refuse(`templates nest deeper than the limit of ${MAX_TEMPLATE_DEPTH}`);

  const given = { value: use.with ?? {}, site: caller.in("with") };
  const withCallersEnv = withEnv(use.env, caller);
  const text = compilation.templates.get(uses);
  if (text === undefined) {
    const why = `the template "${uses}" is not stored`;
    at.warn(`${why} here, so its use is not checked${caller.hint(uses, compilation.templates.keys())}`);
    compileData(given.value, given.site);
    return unrunnable(name, why);
  }

  compilation.budget.templateBytes -= text.length;
  if (compilation.budget.templateBytes < 0) return refuse("templates expand this file past the size limit");
  const [opened] = openDocuments(text, compilation.limits, ({ severity, line, message }) =>
    around.report(severity, at.path, `in template "${uses}", line ${line}: ${message}`),
  );
  const template = opened?.document.template;
  const body = template?.[level];
  if (!opened || body === undefined) return refuse(`the template "${uses}" holds no ${level}`);
  const report: Report = opened.report;
  const surroundings = {
    ...withCallersEnv.around,
    report,
    wasRemoved: opened.wasRemoved,
    templateChain: [...around.templateChain, uses],
  };
  const site = withInputs(template?.inputs, new Site(compilation, surroundings, ["template"]), given);
  const { node } = compileBody(body, site.in(level));
  return { ...groupOf(name, [node]), runsAfterFailure: node.runsAfterFailure };
}
