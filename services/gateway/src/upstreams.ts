import { Client, SSEClientTransport, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { type AgentGrant, type AttemptId, attemptKey, type Bus, type McpRequest } from "@switchyard/bus";

const CALL_TIMEOUT_MS = 300_000;
const IDLE_MS = 600_000;

type Server = AgentGrant["servers"][number];
type Remote = Extract<Server["upstream"], { kind: "url" }>;

/** Reaches the real MCP servers. A remote one keeps its connection between an agent's calls, as it may hold state. */
export class Upstreams {
  private readonly clients = new Map<string, { client: Promise<Client>; idle: NodeJS.Timeout }>();

  constructor(
    private readonly bus: Bus,
    private readonly request: typeof fetch,
  ) {}

  async ask(agent: AttemptId, { name, upstream }: Server, request: McpRequest): Promise<unknown> {
    if (upstream.kind === "step") return this.bus.agents.ask(upstream.id, request, CALL_TIMEOUT_MS);
    const key = `${attemptKey(agent)} ${name}`;
    const held = this.clients.get(key) ?? {
      client: this.connect(upstream),
      idle: setTimeout(() => this.drop(key), IDLE_MS),
    };
    this.clients.set(key, held);
    held.idle.refresh();
    try {
      const client = await held.client;
      const options = { timeout: CALL_TIMEOUT_MS };
      return await (request.method === "tools/list"
        ? client.listTools(undefined, options)
        : client.callTool({ name: request.name, arguments: request.arguments }, options));
    } catch (error) {
      // A call is never repeated, as it may have taken effect; the next one connects afresh.
      this.drop(key);
      throw error;
    }
  }

  close(): void {
    for (const key of this.clients.keys()) this.drop(key);
  }

  private drop(key: string): void {
    const held = this.clients.get(key);
    this.clients.delete(key);
    clearTimeout(held?.idle);
    held?.client.then((client) => client.close()).catch(() => {});
  }

  private async connect({ url, headers }: Remote): Promise<Client> {
    const options = { fetch: this.request, requestInit: { headers } };
    const attempt = async (
      Transport: typeof StreamableHTTPClientTransport | typeof SSEClientTransport,
    ): Promise<Client> => {
      const client = new Client({ name: "switchyard-gateway", version: "1" });
      await client.connect(new Transport(new URL(url), options)).catch(async (error) => {
        await client.close();
        throw error;
      });
      return client;
    };
    // The protocol's own advice for a server that may be an older one: try the present transport, then the former.
    return attempt(StreamableHTTPClientTransport).catch((error) =>
      attempt(SSEClientTransport).catch(() => Promise.reject(error)),
    );
  }
}
