import { z } from "zod";
import { attemptIdSchema } from "./step-task.ts";

const upstreamSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("url"), url: z.string(), headers: z.record(z.string(), z.string()) }),
  /** A server that an executor runs as a step. */
  z.object({ kind: z.literal("step"), id: attemptIdSchema }),
]);

/** What the gateway may do for an agent. It holds credentials, so it is stored sealed. */
export const agentGrantSchema = z.object({
  servers: z.array(z.object({ name: z.string(), allowed: z.array(z.string()), upstream: upstreamSchema })),
  model: z
    .object({
      format: z.enum(["anthropic", "openai"]),
      url: z.string(),
      headers: z.record(z.string(), z.string()),
      name: z.string(),
      maxTurns: z.int(),
      maxTokens: z.int(),
      redactsPersonal: z.boolean(),
    })
    .optional(),
  /** Values that no model may see. */
  secrets: z.array(z.string()),
});

export const sealedGrantSchema = z.object({ v: z.literal(1), sealed: z.string() });

const toolCallSchema = z.object({
  server: z.string(),
  tool: z.string(),
  at: z.iso.datetime(),
  /** `started` stays when the answer never came. */
  outcome: z.enum(["started", "succeeded", "failed", "refused"]),
  /** The start of its arguments, with secrets hidden. */
  arguments: z.string(),
});

/** What an agent has done through the gateway. */
export const agentActivitySchema = z.object({
  v: z.literal(1),
  turns: z.int(),
  inputTokens: z.int(),
  outputTokens: z.int(),
  stoppedBy: z.enum(["max_turns", "max_tokens"]).optional(),
  calls: z.array(toolCallSchema),
});

export const mcpRequestSchema = z.discriminatedUnion("method", [
  z.object({ v: z.literal(1), method: z.literal("tools/list") }),
  z.object({
    v: z.literal(1),
    method: z.literal("tools/call"),
    name: z.string(),
    arguments: z.record(z.string(), z.unknown()).optional(),
  }),
]);

export const mcpReplySchema = z.object({
  v: z.literal(1),
  result: z.unknown().optional(),
  error: z.string().optional(),
});

export type AgentGrant = z.infer<typeof agentGrantSchema>;
export type AgentActivity = z.infer<typeof agentActivitySchema>;
export type McpRequest = z.infer<typeof mcpRequestSchema>;
