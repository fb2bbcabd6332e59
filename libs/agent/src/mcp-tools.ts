import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { dynamicTool, jsonSchema, type ToolSet } from "ai";
import { z } from "zod";
import { shortened } from "./workspace-tools.ts";

/** A little longer than the gateway's own, so that its answer comes first. */
const CALL_TIMEOUT_MS = 320_000;
const LONGEST_TOOL_NAME = 64;

export const mcpConfigSchema = z.object({
  mcpServers: z.record(z.string(), z.object({ url: z.string(), headers: z.record(z.string(), z.string()) })),
});

export interface McpTools {
  tools: ToolSet;
  /** Passes on a call to a tool that was not listed, so that the gateway decides on it and records it. */
  callUnlisted(name: string, input: unknown): Promise<string> | undefined;
  close(): Promise<unknown>;
}

/** Each tool is named `SERVER__TOOL`. */
export async function connectMcp({ mcpServers }: z.infer<typeof mcpConfigSchema>): Promise<McpTools> {
  const clients = new Map<string, Client>();
  const tools: ToolSet = {};
  const options = { timeout: CALL_TIMEOUT_MS };
  async function call(client: Client, name: string, input: unknown): Promise<string> {
    const args = z.record(z.string(), z.unknown()).safeParse(input).data;
    const { content, structuredContent, isError } = await client.callTool({ name, arguments: args }, options);
    const text = content.map((part) => (part.type === "text" ? part.text : `[${part.type}]`)).join("\n");
    if (isError) throw new Error(shortened(text));
    return shortened(text || JSON.stringify(structuredContent ?? null));
  }
  for (const [server, { url, headers }] of Object.entries(mcpServers)) {
    const client = new Client({ name: "switchyard-agent", version: "1" });
    await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
    clients.set(server, client);
    for (const { name, description, inputSchema } of (await client.listTools(undefined, options)).tools) {
      tools[`${server}__${name}`.replace(/[^\w-]/g, "_").slice(0, LONGEST_TOOL_NAME)] = dynamicTool({
        description,
        inputSchema: jsonSchema(inputSchema as object),
        execute: (input) => call(client, name, input),
      });
    }
  }
  return {
    tools,
    callUnlisted(name, input) {
      const [server, client] = [...clients].find(([each]) => name.startsWith(`${each}__`)) ?? [];
      return client && call(client, name.slice(`${server}__`.length), input);
    },
    close: () => Promise.all([...clients.values()].map((client) => client.close())),
  };
}
