import type { StepTask } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";

/** A text, or a path in the workspace to take it from. */
export type Source = { text: string } | { path: string };

export interface AgentFiles {
  task: Source;
  rules: Source[];
  skills: Source[];
  mcpConfig: object;
  modelConfig: object;
}

type Env = StepTask["env"];

const FILES = {
  AGENT_TASK_FILE: "task.md",
  AGENT_RULES_FILE: "rules.md",
  AGENT_SKILLS_DIR: "skills",
  AGENT_MCP_CONFIG: "mcp.json",
  AGENT_MODEL_CONFIG: "model.json",
};

const PREAMBLE = `mkdir -p "$AGENT_SKILLS_DIR"
: >"$AGENT_RULES_FILE"
need() { [ -e "$2" ] || { printf 'the agent has no %s: %s is not in the workspace\\n' "$1" "$2" >&2; exit 1; }; }`;

/** The files lie outside the workspace, so that an agent does not commit them. */
export const fileVariables = (agentKey: string): Env =>
  Object.entries(FILES).map(([name, file]) => ({
    name,
    value: `.switchyard/${deriveId(agentKey)}/${file}`,
    secret: false,
    inHome: true,
  }));

/** A script that writes an agent's files. Every text and path reaches it in a variable. */
export function writingScript({ task, rules, skills, mcpConfig, modelConfig }: AgentFiles): { text: string; env: Env } {
  const env: Env = [];
  const variable = (value: string): string => {
    // Any of them may hold a secret, and none is of use in a Job's spec.
    env.push({ name: `SWITCHYARD_VALUE_${env.length + 1}`, value, secret: true });
    return `"$${env.at(-1)?.name}"`;
  };
  const print = (what: string, source: Source): string => {
    if ("text" in source) return `printf '%s\\n' ${variable(source.text)}`;
    const path = variable(source.path);
    return `{ need ${what} ${path}; cat -- ${path}; echo; }`;
  };
  const skill = (source: Source, index: number): string => {
    if ("text" in source) return `${print("skill", source)} >"$AGENT_SKILLS_DIR/${index + 1}-skill.md"`;
    const path = variable(source.path);
    return `need skill ${path}; cp -RL -- ${path} "$AGENT_SKILLS_DIR/${index + 1}-$(basename -- ${path})"`;
  };
  const lines = [
    PREAMBLE,
    `${print("task", task)} >"$AGENT_TASK_FILE"`,
    ...rules.map((rule) => `${print("rule", rule)} >>"$AGENT_RULES_FILE"`),
    ...skills.map(skill),
    `${print("config", { text: JSON.stringify(mcpConfig) })} >"$AGENT_MCP_CONFIG"`,
    `${print("config", { text: JSON.stringify(modelConfig) })} >"$AGENT_MODEL_CONFIG"`,
  ];
  return { text: `${lines.join("\n")}\n`, env };
}
