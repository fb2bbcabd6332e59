import { type AgentGrant, type AttemptId, type Bus, nodesOf } from "@switchyard/bus";
import { HttpProblem } from "@switchyard/service";
import type { FastifyRequest } from "fastify";

export interface Agent {
  id: AttemptId;
  grant: AgentGrant;
}

/** The agent that made a request. Its token works only while its step runs. Throws `HttpProblem`. */
export async function agentOf(bus: Bus, { headers }: FastifyRequest): Promise<Agent> {
  // Anthropic's clients send their key in a header of their own.
  const token = /^Bearer (.+)$/i.exec(headers.authorization ?? "")?.[1] ?? String(headers["x-api-key"] ?? "");
  const id = bus.agents.holderOf(token);
  const [run, grant] = id ? await Promise.all([bus.runs.get(id.runId), bus.agents.grantOf(id)]) : [];
  const node = run && nodesOf(run.value.root).find((each) => each.node.key === id?.stepKey)?.node;
  if (id && grant && node?.status === "running" && node.attempt === id.attempt && !node.ending) return { id, grant };
  throw new HttpProblem(401, "the token is not that of an agent step that is running");
}
