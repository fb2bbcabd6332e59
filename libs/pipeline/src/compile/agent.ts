import type { Action, Data } from "../plan.ts";
import type { StepFields } from "../schema/step.ts";
import { compileCommand, compileSettings } from "./command.ts";
import { compileContainer } from "./container.ts";
import type { Site } from "./site.ts";
import { compileData } from "./text.ts";

const NOT_PASSED_ON = "it is not passed to agents";

export const IGNORED_AGENT_CONTEXT = {
  mcp: NOT_PASSED_ON,
  rules: NOT_PASSED_ON,
  skills: NOT_PASSED_ON,
  tools: "an agent's container is its boundary",
};

/** An agent step is a container that is told its task. Its fields may stand inside `agent` or beside it. */
export function compileAgent(
  written: NonNullable<StepFields["agent"]>,
  site: Site,
  step: StepFields,
  outer: Site,
): Action {
  const agent = typeof written === "string" ? {} : written;
  const contract = (fields: Pick<StepFields, "task" | "max_turns" | "mcp">, at: Site): [string, Data][] => {
    at.ignore(fields, IGNORED_AGENT_CONTEXT);
    const { task, max_turns } = fields;
    return compileSettings({ ...(task !== undefined && { task }), ...(max_turns !== undefined && { max_turns }) }, at);
  };
  const settings = [
    ...compileSettings(step.with, outer.in("with")),
    ...contract(step, outer),
    ...contract(agent, site),
  ];
  if (typeof written === "string") settings.push(["PLUGIN_TASK", compileData(written, site)]);
  const command = compileCommand(agent, site, settings);
  command.container.image ??= compileContainer(agent.uses, site.in("uses")).image;
  if (command.script || command.container.image) return { kind: "run", command };
  const why = 'an agent step needs a "container" or a "script"';
  site.missing(why);
  return { kind: "unrunnable", why };
}
