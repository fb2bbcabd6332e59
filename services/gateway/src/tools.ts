import { type CallToolResult, type ListToolsResult, Server } from "@modelcontextprotocol/server";
import type { AgentActivity, AgentGrant, Bus } from "@switchyard/bus";
import { matchesPatterns } from "@switchyard/triggers";
import { messageOf } from "@switchyard/values";
import { z } from "zod";
import type { Agent } from "./access.ts";
import type { GatewayMetrics } from "./metrics.ts";
import { redactor, redactValue } from "./redact.ts";
import type { Upstreams } from "./upstreams.ts";

const MOST_CALLS = 1000;
const LONGEST_RECORDED = 200;

const listSchema = z.object({ tools: z.array(z.looseObject({ name: z.string() })) });

type Call = AgentActivity["calls"][number];

export interface ToolParts {
  bus: Bus;
  upstreams: Upstreams;
  metrics: GatewayMetrics;
}

const refusal = (text: string): CallToolResult => ({ isError: true, content: [{ type: "text", text }] });

/** The MCP server that an agent sees in place of a real one: it has only the allowed tools, and records each call. */
export function toolServer(
  { bus, upstreams, metrics }: ToolParts,
  { id, grant }: Agent,
  real: AgentGrant["servers"][number],
): Server {
  // A server may echo the credential that it was given.
  const redact = redactor(grant.secrets, false);
  const isAllowed = (tool: string): boolean => real.allowed.length > 0 && matchesPatterns(real.allowed, tool);
  const failure = (error: unknown): string => redact(`the MCP server "${real.name}" failed: ${messageOf(error)}`);
  const server = new Server({ name: real.name, version: "1" }, { capabilities: { tools: {} } });

  server.setRequestHandler("tools/list", async () => {
    const listed = await upstreams
      .ask(id, real, { v: 1, method: "tools/list" })
      .catch((error) => Promise.reject(new Error(failure(error))));
    return { tools: listSchema.parse(listed).tools.filter(({ name }) => isAllowed(name)) } as ListToolsResult;
  });

  server.setRequestHandler("tools/call", async ({ params: { name, arguments: args } }) => {
    const call: Call = {
      server: real.name,
      tool: redact(name).slice(0, LONGEST_RECORDED),
      at: new Date().toISOString(),
      outcome: isAllowed(name) ? "started" : "refused",
      arguments: redact(JSON.stringify(args ?? {})).slice(0, LONGEST_RECORDED),
    };
    // Recorded before it is made, so that no call can take effect unseen.
    let index = 0;
    await bus.agents.record(id, (activity) => {
      index = activity.calls.length;
      return index < MOST_CALLS ? { ...activity, calls: [...activity.calls, call] } : activity;
    });
    if (index >= MOST_CALLS || call.outcome === "refused") {
      metrics.toolCalls.inc({ outcome: "refused" });
      return refusal(
        index >= MOST_CALLS
          ? `refused: the agent has made its limit of ${MOST_CALLS} tool calls`
          : `refused: the pipeline does not allow the tool "${name}" of "${real.name}"`,
      );
    }
    const result = await upstreams.ask(id, real, { v: 1, method: "tools/call", name, arguments: args }).then(
      (answer) => redactValue(answer, redact) as CallToolResult,
      (error) => refusal(failure(error)),
    );
    const outcome = result.isError ? "failed" : "succeeded";
    await bus.agents.record(id, (activity) => ({
      ...activity,
      calls: activity.calls.with(index, { ...call, outcome }),
    }));
    metrics.toolCalls.inc({ outcome });
    return result;
  });
  return server;
}
