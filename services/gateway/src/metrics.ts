import { Counter, type ServiceContext } from "@switchyard/service";

export type GatewayMetrics = Record<"turns" | "tokens" | "toolCalls", Counter>;

export function gatewayMetrics(registry: ServiceContext<unknown>["metrics"]): GatewayMetrics {
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name, help, labelNames, registers: [registry] });
  return {
    turns: counter("switchyard_agent_turns_total", "Answers that models gave to agents."),
    tokens: counter("switchyard_agent_tokens_total", "Tokens that models counted for agents.", "direction"),
    toolCalls: counter("switchyard_agent_tool_calls_total", "MCP tool calls of agents.", "outcome"),
  };
}
