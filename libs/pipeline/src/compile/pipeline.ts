import { tooManySteps } from "../bulk.ts";
import type { GroupNode, Plan } from "../plan.ts";
import type { PipelineDocument, TemplateDocument } from "../schema/document.ts";
import { withAgentContext } from "./agent.ts";
import { compileRepo } from "./clone.ts";

import { withInputs } from "./inputs.ts";
import { bare, kindOf, NO_STATUS_SETTINGS } from "./member.ts";
import { arrange } from "./order.ts";
import { withPresets } from "./preset.ts";
import { DURATION, fixed } from "./settings.ts";
import type { Site } from "./site.ts";
import { compileStage, defaultsWithin, NO_PERMISSIONS } from "./stage.ts";
import { compileStep } from "./step.ts";
import { compileStormControl, refuseRunValues } from "./storm.ts";
import { countSteps } from "./strategy.ts";
import { compileCondition, withEnv } from "./text.ts";

export function compilePipeline(document: PipelineDocument, outer: Site): Plan {
  const { compilation } = outer;
  outer.ignore(document, {
    status: NO_STATUS_SETTINGS,
    permissions: NO_PERMISSIONS,
    default: "set values on the stages or steps",
  });
  for (const barrier of [document.barriers ?? []].flat()) compilation.barriers.add(barrier);

  const bound = withEnv(
    document.env,
    withPresets(document["env-preset"], withInputs(document.inputs, outer, "caller")),
  );
  const withRepo = bound.with({
    agent: withAgentContext(document, bound),
    defaults: { clone: compileRepo(document.repo, bound.in("repo")) },
  });
  const site = withRepo.with({ defaults: defaultsWithin(document, withRepo) });
  const root: GroupNode = {
    ...bare("pipeline"),
    kind: "group",
    ...compileStages(document, site),
    timeout: fixed(document.timeout, site.in("timeout"), DURATION),
  };
  const condition = compileCondition(document.if, site.in("if"));
  if (condition) refuseRunValues({ template: [condition.expression] }, site.in("if"));

  const unused = "the pipeline has no agent step";
  if (compilation.counts.agents === 0) site.ignore(document, { mcp: unused, rules: unused, skills: unused });

  const { stepsPerRun, matrixEntries } = compilation.limits;
  if (countSteps(root, matrixEntries) > stepsPerRun) {
    site.error(tooManySteps(stepsPerRun), { atKey: true });
  }
  return {
    root,
    inputs: [...site.bindings.inputs.values()],
    condition,
    needsApproval: document.approval ?? false,
    hasBarriers: compilation.barriers.size > 0,
    storm: compileStormControl(document, site),
    secrets: [...compilation.secrets.values()],
  };
}

/** Checks a template by itself, as far as that can be done without a use. */
export function checkTemplate(document: TemplateDocument, outer: Site): void {
  const site = withInputs(document.inputs, outer, "unknown");
  kindOf(document, ["stage", "step"], site, "a template");
  if (document.stage) compileStage(document.stage, site.in("stage"));
  if (document.step !== undefined) compileStep(document.step, site.in("step"));
}

function compileStages(document: PipelineDocument, site: Site): Pick<GroupNode, "children" | "order"> {
  const kind = kindOf(document, ["stages", "jobs"], site, "a pipeline");
  const members = [
    ...site.in("stages").each(document.stages, (stage, at) => compileStage(stage, at)),
    ...Object.entries(document.jobs ?? {}).map(([id, job]) => compileStage({ id, ...job }, site.in("jobs", id))),
  ];
  if (kind && members.length === 0) site.in(kind).missing("a pipeline needs at least one stage");
  return arrange(members, { atOnce: kind === "jobs" });
}
