import type { ApiCall } from "@switchyard/api";
import type { Command } from "commander";
import { ApiClient, type ClientOptions, Refusal } from "../client/api-client.ts";
import { serverCommand } from "../client/client-command.ts";

export function addMcp(program: Command): void {
  serverCommand(program, "mcp", "Serve MCP on standard input and output, as a client of the server")
    .option("--read-only", "offer no tool that writes")
    .option("--no-confirm", "write without asking the user")
    .action(async (options: ClientOptions & { readOnly?: boolean; confirm: boolean }) => {
      const { serveStdio } = await import("@modelcontextprotocol/server/stdio");
      const { createMcpServer } = await import("@switchyard/api");
      ApiClient.from(options); // A bad URL ends the command now.
      const call: ApiCall = async ({ method, path, headers, body }) => {
        try {
          // Found anew each time: an editor starts this before `up` has made its token.
          const reply = await ApiClient.from(options).open(method, path, { headers, body });
          return { status: reply.status, text: await reply.text() };
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          return { status: error.status, text: JSON.stringify({ detail: error.message, problems: error.problems }) };
        }
      };
      serveStdio(() => createMcpServer(call, { readOnly: options.readOnly === true, confirm: options.confirm }));
    });
}
