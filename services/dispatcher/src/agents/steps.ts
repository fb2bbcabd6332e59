import { type AgentGrant, type AttemptId, attemptKey } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import type { Action, AgentPlan, Material, McpServerPlan } from "@switchyard/pipeline";
import { childrenOf } from "../machine/place.ts";
import { type Rendering, renderCommand, type Work } from "../render/command.ts";
import { credentialFor, rendererAt } from "../render/world.ts";
import { fileVariables, type Source, writingScript } from "./files.ts";
import { modelAccess } from "./model.ts";

/** The process backend sets both variables; the default step image has both paths. */
const DEFAULT_AGENT = 'exec "${SWITCHYARD_NODE:-node}" "${SWITCHYARD_CLI:-/opt/switchyard/switchyard.js}" agent\n';

type ActionOf<Kind extends Action["kind"]> = Extract<Action, { kind: Kind }>;

/** The step that writes the agent's files, with all that the gateway must know. */
export function renderAgentSetup({ agent }: ActionOf<"agent-setup">, rendering: Rendering): Work {
  const { view, rules, renderer, exposure } = rendering;
  const id = agentIdOf(rendering);
  const servers = agent.servers.map((server) => ({
    name: server.name,
    allowed: server.allowed,
    upstream: upstreamOf(server, rendering),
  }));
  const model = modelOf(agent, rendering);
  const token = exposure.note(view.facts.agentToken(id));
  const address = (path: string): string => {
    const { gatewayUrl } = rules.agents;
    if (!gatewayUrl)
      throw new EvaluationError(
        'the agent cannot reach its tools or model: set "agents.gatewayUrl" in the server\'s configuration',
      );
    return `${gatewayUrl.replace(/\/$/, "")}/gateway/${path}`;
  };
  const headers = { Authorization: `Bearer ${token}` };
  const sourcesOf = (material: Material): Source[] => {
    if (material.kind === "stored") return view.facts.rules(material.name).map((text) => ({ text }));
    return [
      material.kind === "file" ? { path: renderer.setting(material.path) } : { text: proseOf(material, rendering) },
    ];
  };
  const { text, env } = writingScript({
    task: (agent.task && sourcesOf(agent.task)[0]) ?? { text: "" },
    rules: agent.rules.flatMap(sourcesOf),
    skills: agent.skills.flatMap(sourcesOf),
    mcpConfig: {
      mcpServers: Object.fromEntries(
        servers.map(({ name }) => [name, { type: "http", url: address(`mcp/${name}`), headers }]),
      ),
    },
    modelConfig: model ? { format: model.format, name: model.name, url: address("model"), token } : {},
  });
  return {
    action: { kind: "run", script: { shell: "sh", text } },
    env: [...env, ...fileVariables(attemptKey(id))],
    grant: { id, servers, model },
  };
}

export function renderMcpServer(
  { server }: ActionOf<"mcp-server">,
  rendering: Rendering,
): Work | { isNeedless: string } {
  if (server.kind === "url") return { isNeedless: "the server is remote" };
  const entry =
    server.kind === "registry" ? rendering.view.facts.registryEntry(rendering.renderer.setting(server.url)) : undefined;
  if (entry && "url" in entry) return { isNeedless: "its registry entry names a remote server" };
  const { container, env } = renderCommand(server.command, rendering, entry?.image);
  if (entry)
    Object.assign(container, { entrypoint: entry.entrypoint, args: [...entry.args, ...(container.args ?? [])] });
  return { action: { kind: "mcp-server" }, container, env };
}

export function renderAgent({ agent, command }: ActionOf<"agent">, rendering: Rendering): Work {
  const { rules, renderer, exposure } = rendering;
  const { script, container, env } = renderCommand(
    command,
    rendering,
    agent.isDefault ? rules.agents.image : undefined,
  );
  // The agent may print its config.
  exposure.note(rendering.view.facts.agentToken(agentIdOf(rendering)));
  const { task } = agent;
  const contract = [{ name: "PLUGIN_MAX_TURNS", value: String(maxTurnsOf(agent, rendering)), secret: false }];
  if (task && task.kind !== "stored") {
    const render = (): string => (task.kind === "file" ? renderer.setting(task.path) : proseOf(task, rendering));
    contract.push({ name: "PLUGIN_TASK", ...exposure.watch(render) });
  }
  return {
    action: { kind: "run", script: agent.isDefault ? { shell: "sh", text: DEFAULT_AGENT } : script },
    container,
    env: [
      ...contract.filter(({ name }) => !env.some((own) => own.name === name)),
      ...env,
      ...fileVariables(attemptKey(agentIdOf(rendering))),
    ],
  };
}

function agentIdOf({ view, place }: Rendering): AttemptId {
  const { key, attempt } = (place.parent ?? place).node;
  return { runId: view.run.id, stepKey: key, attempt };
}

/** A text for the agent to read. No secret that is limited to images may be in it, as any image may read the files. */
function proseOf({ text }: Extract<Material, { kind: "text" }>, { view, place, exposure }: Rendering): string {
  return rendererAt(view, place, { exposure }).prose(text);
}

const maxTurnsOf = (agent: AgentPlan, { renderer, rules }: Rendering): number =>
  renderer.resolve(agent.maxTurns) ?? rules.agents.maxTurns;

function upstreamOf(
  server: McpServerPlan,
  { view, place, renderer }: Rendering,
): AgentGrant["servers"][number]["upstream"] {
  if (server.kind !== "process") {
    const written = renderer.setting(server.url);
    const entry = server.kind === "url" ? { url: written } : view.facts.registryEntry(written);
    if ("url" in entry)
      return { kind: "url", url: entry.url, headers: Object.fromEntries(renderer.resolve(server.headers)) };
  }
  const step = childrenOf(place.parent ?? place).find(
    ({ plan }) => plan.kind === "step" && plan.action.kind === "mcp-server" && plan.action.server === server,
  );
  return { kind: "step", id: { runId: view.run.id, stepKey: step?.node.key ?? "", attempt: 1 } };
}

function modelOf(agent: AgentPlan, rendering: Rendering): AgentGrant["model"] {
  const { view, rules, renderer, exposure } = rendering;
  const name = renderer.resolve(agent.connector) ?? (agent.isDefault ? rules.agents.connector : undefined);
  if (name === undefined) {
    if (!agent.isDefault) return undefined;
    throw new EvaluationError(
      'the agent has no model: give it a "connector", or set "agents.connector" in the server\'s configuration',
    );
  }
  const { open, hidden } = credentialFor(view, "connector", name, { image: "none" });
  if (hidden.token) exposure.note(hidden.token);
  return {
    ...modelAccess(name, { ...open, ...hidden }, renderer.resolve(agent.model)),
    maxTurns: maxTurnsOf(agent, rendering),
    maxTokens: renderer.resolve(agent.maxTokens) ?? rules.agents.maxTokens,
    redactsPersonal: agent.redactsPersonal,
  };
}
