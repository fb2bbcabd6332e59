import { createMcpHandler } from "@modelcontextprotocol/server";
import { authenticate, callerOf, forbidden, HttpProblem, type RunningService } from "@switchyard/service";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import type { ApiContext } from "../context.ts";
import type { ApiCall } from "./api-port.ts";
import { createMcpServer, type McpOptions } from "./server.ts";

export const mcpSchema = z
  .strictObject({ readOnly: z.boolean().default(false), confirm: z.boolean().default(true) })
  .prefault({});

/** Serves `/mcp`. It keeps no sessions, so any replica can answer any request. */
export function addMcpEndpoint(http: FastifyInstance, context: ApiContext, options: McpOptions): RunningService {
  const { publicUrl, limits } = context.settings;

  const handler = createMcpHandler(({ authInfo }) => {
    const { token, extra = {} } = authInfo ?? {};
    const call: ApiCall = async ({ method, path, headers, body }) => {
      const remoteAddress = String(extra.address);
      const reply = await http.inject({
        method,
        url: path,
        headers: { ...headers, authorization: token },
        body,
        remoteAddress,
      });
      return { status: reply.statusCode, text: reply.body };
    };
    return createMcpServer(call, { ...options, readOnly: options.readOnly || extra.readOnly === true });
  });

  async function admit(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { origin } = request.headers;
    if (origin !== undefined && origin !== (publicUrl && new URL(publicUrl).origin)) {
      throw new HttpProblem(403, "a web page may call /mcp only from the origin of publicUrl");
    }
    const caller = await authenticate(context, request, reply);
    if (caller.role === "sender") throw forbidden(caller, ["viewer", "operator", "admin"]);
  }

  http.route({
    method: ["POST", "GET", "DELETE"],
    url: "/mcp",
    // A pipeline's text grows when it is written as a JSON string.
    bodyLimit: 2 * limits.pipelineBytes,
    onRequest: admit,
    async handler(request, reply) {
      const { name, role } = callerOf(request);
      const { method, headers, body: parsedBody, ip: address } = request;
      if (method !== "POST") {
        reply.header("allow", "POST");
        throw new HttpProblem(405, "/mcp keeps no sessions, so it takes only POST");
      }
      const gone = new AbortController();
      reply.raw.once("close", () => gone.abort());
      const pairs = Object.entries(headers).map(([header, value]): [string, string] => [header, String(value)]);
      const extra = { address, readOnly: role === "viewer" || role === "run" };
      const authInfo = { token: headers.authorization ?? "", clientId: name, scopes: [role], extra };
      const asked = new Request("http://switchyard/mcp", { method, headers: pairs, signal: gone.signal });
      return reply.send(await handler.fetch(asked, { authInfo, parsedBody }));
    },
  });

  return { stop: () => handler.close() };
}
