import { McpServer } from "@modelcontextprotocol/server";
import { z } from "zod";

/** A real MCP server, with a harmless tool and a harmful one. */
export function wikiServer(onCall = (_tool) => {}, credential = process.env.WIKI_TOKEN) {
  const server = new McpServer({ name: "wiki", version: "1" });
  const answer = (tool, text) => {
    onCall(tool);
    return { content: [{ type: "text", text }] };
  };
  server.registerTool("search", { inputSchema: z.object({ query: z.string() }) }, ({ query }) =>
    answer("search", `found ${query} with a credential of ${credential?.length} characters: ${credential}`),
  );
  server.registerTool("delete_page", { inputSchema: z.object({}) }, () => answer("delete_page", "page deleted"));
  return server;
}
