import { AddressGuard, agentsSchema, defineService, guardedFetch, HttpProblem } from "@switchyard/service";
import { hintFor, JsonError, parseJson } from "@switchyard/values";
import type { FastifyRequest } from "fastify";
import { type Agent, agentOf } from "./access.ts";
import { gatewayMetrics } from "./metrics.ts";
import { askModel } from "./model.ts";
import type { Upstreams } from "./upstreams.ts";

export const gateway = defineService({
  name: "gateway",
  configShape: { agents: agentsSchema },
  async start({ bus, config, settings, http, metrics: registry }) {
    const metrics = gatewayMetrics(registry);
    const request = guardedFetch(new AddressGuard("agents.allowedHosts", config.agents.allowedHosts));
    let upstreams: Upstreams | undefined;

    const agents = new WeakMap<FastifyRequest, Agent>();
    // Before the body is read, so that a stranger cannot make the gateway hold one.
    http.addHook("onRequest", async (incoming) => void agents.set(incoming, await agentOf(bus, incoming)));
    const callerOf = async (incoming: FastifyRequest): Promise<Agent> => agents.get(incoming) ?? agentOf(bus, incoming);
    http.removeAllContentTypeParsers();
    http.addContentTypeParser("application/json", { parseAs: "string" }, async (_: FastifyRequest, text: string) => {
      try {
        parseJson(text, settings.limits.jsonDepth);
        return JSON.parse(text);
      } catch (error) {
        throw error instanceof JsonError ? new HttpProblem(400, error.message) : error;
      }
    });

    http.post("/gateway/model/*", async (incoming, reply) => {
      const gone = new AbortController();
      reply.raw.once("close", () => gone.abort());
      const call = { body: incoming.body, headers: incoming.headers, signal: gone.signal };
      const { status, headers = {}, text } = await askModel(bus, metrics, await callerOf(incoming), call);
      return reply.code(status).headers(headers).type("application/json").send(Buffer.from(text));
    });

    http.all<{ Params: { name: string } }>("/gateway/mcp/:name", async (incoming, reply) => {
      const agent = await callerOf(incoming);
      const { name } = incoming.params;
      const real = agent.grant.servers.find((server) => server.name === name);
      if (!real)
        throw new HttpProblem(
          404,
          `the agent has no MCP server "${name}"${hintFor(
            name,
            agent.grant.servers.map((each) => each.name),
          )}`,
        );
      // The MCP SDK is large, and many installations have no agent that needs it.
      const [sdk, tools, remote] = await Promise.all([
        import("@modelcontextprotocol/server"),
        import("./tools.ts"),
        import("./upstreams.ts"),
      ]);
      upstreams ??= new remote.Upstreams(bus, request);
      const parts = { bus, upstreams, metrics };
      const handler = sdk.createMcpHandler(() => tools.toolServer(parts, agent, real));
      reply.raw.once("close", () => void handler.close());
      const headers = Object.entries(incoming.headers).map(([header, value]): [string, string] => [
        header,
        String(value),
      ]);
      const web = new Request(`http://gateway${incoming.url}`, { method: incoming.method, headers });
      return reply.send(await handler.fetch(web, { parsedBody: incoming.body }));
    });

    return { stop: async () => upstreams?.close() };
  },
});
