import { toText } from "@switchyard/expression";
import type { Action, AgentContext, AgentPlan, GroupNode, Material, StepNode } from "../plan.ts";
import type { Scalar } from "../schema/common.ts";
import type { StepFields } from "../schema/step.ts";
import { compileCommand, compileSettings } from "./command.ts";
import { compileContainer } from "./container.ts";
import { compileMcpServer } from "./mcp.ts";
import { bare, groupOf } from "./member.ts";
import { fixed, PATH, SOME_TEXT, STORED_NAME, settingOf, wholeNumber } from "./settings.ts";
import type { Site } from "./site.ts";
import { compileText } from "./text.ts";

const STORED_RULES = /^(?:account|org|project)\.(?:[\w.-]+|\*)$/;
const FILE = /^(?:\.?\/\S+|[\w./-]+\.(?:md|mdc|txt))$/;

type ContextFields = Pick<StepFields, "mcp" | "rules" | "skills" | "tools">;

/** Adds the `mcp`, `rules` and `skills` of a pipeline or step. A server replaces an inherited one of its name. */
export function withAgentContext(fields: ContextFields, site: Site, inherited?: AgentContext): AgentContext {
  site.ignore(fields, { tools: "an agent's container is its boundary" });
  const servers = Object.entries(fields.mcp ?? {}).map(([name, server]) =>
    compileMcpServer(name, server, site.in("mcp", name)),
  );
  const rule = (value: string, at: Site): Material =>
    STORED_RULES.test(value) ? { kind: "stored", name: value } : compileMaterial(value, at);
  return {
    servers: [
      ...(inherited?.servers ?? []).filter(({ name }) => !servers.some((own) => own.name === name)),
      ...servers,
    ],
    rules: [...(inherited?.rules ?? []), ...site.in("rules").each(fields.rules, rule)],
    skills: [...(inherited?.skills ?? []), ...site.in("skills").each(fields.skills, compileMaterial)],
  };
}

/**
 * An agent step becomes a step that writes the agent's files, one for each MCP server that runs in a container of its
 * own, and the agent. Its fields may stand inside `agent` or beside it.
 */
export function compileAgent(
  written: NonNullable<StepFields["agent"]>,
  site: Site,
  beside: { step: StepFields; outer: Site; name: string },
): GroupNode {
  const { step, outer, name } = beside;
  const inside = typeof written === "string" ? {} : written;
  const field = <T>(
    key: "task" | "max_turns" | "max_tokens" | "connector" | "model" | "redact",
    compile: (value: Scalar, at: Site) => T,
  ): T | undefined => {
    const [inner, near] = [inside[key], step[key]];
    if (inner !== undefined && near !== undefined)
      outer.in(key).error(`"${key}" is also given inside "agent"`, { atKey: true });
    return inner === undefined
      ? near === undefined
        ? undefined
        : compile(near, outer.in(key))
      : compile(inner, site.in(key));
  };
  const command = compileCommand(inside, site, compileSettings(step.with, outer.in("with")));
  command.container.image ??= compileContainer(inside.uses, site.in("uses")).image;
  const agent: AgentPlan = {
    ...withAgentContext(inside, site, withAgentContext(step, outer, site.around.agent)),
    isDefault: !command.script && !command.container.image,
    task: typeof written === "string" ? compileMaterial(written, site) : field("task", compileMaterial),
    maxTurns: field("max_turns", (value, at) => fixed(value, at, wholeNumber(1))),
    maxTokens: field("max_tokens", (value, at) => fixed(value, at, wholeNumber(1))),
    connector: field("connector", (value, at) => fixed(value, at, STORED_NAME)),
    model: field("model", (value, at) => fixed(value, at, SOME_TEXT)),
    redactsPersonal: field("redact", (value) => toText(value) === "personal") ?? false,
  };
  if (agent.isDefault && !agent.task) site.missing('an agent needs a "task", or a "script" or "container" of its own');
  site.compilation.counts.agents += 1;

  const stepOf = (stepName: string, action: Action): StepNode => ({ ...bare(stepName), kind: "step", action });
  const hosted = agent.servers.filter((server) => server.kind !== "url");
  const steps = [
    stepOf(`${name}: prepare`, { kind: "agent-setup", agent }),
    ...hosted.map((server) => stepOf(`${name}: ${server.name}`, { kind: "mcp-server", server })),
    stepOf(name, { kind: "agent", agent, command }),
  ];
  return { ...groupOf(name, steps), isAgent: true };
}

/** Only what the file wrote decides whether a value is a path, so that an event's text cannot name a file. */
function compileMaterial(value: Scalar, site: Site): Material {
  const text = compileText(value, site);
  const skeleton = text.template.map((part) => (typeof part === "string" ? part : "x")).join("");
  return FILE.test(skeleton) ? { kind: "file", path: settingOf(text, site, PATH, "limited") } : { kind: "text", text };
}
