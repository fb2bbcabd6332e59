import {
  Client,
  type JSONRPCMessage,
  ReadBuffer,
  serializeMessage,
  type Transport,
} from "@modelcontextprotocol/client";
import type { Bus, McpRequest } from "@switchyard/bus";
import type { Attachment, Backend, Ending, Step, StepControl } from "../backends/backend.ts";

/** A little under the gateway's own, so that this answer comes first. It includes a slow start, such as npx's. */
const TIMEOUT_MS = 290_000;

class AttachedTransport implements Transport {
  onmessage?: (message: JSONRPCMessage) => void;
  onclose?: () => void;
  onerror?: (error: Error) => void;

  constructor(private readonly attachment: Attachment) {}

  async start(): Promise<void> {
    void this.read()
      .catch((error) => this.onerror?.(error))
      .finally(() => this.onclose?.());
  }

  send(message: JSONRPCMessage): Promise<void> {
    return this.attachment.write(Buffer.from(serializeMessage(message)));
  }

  async close(): Promise<void> {
    this.attachment.close();
  }

  private async read(): Promise<void> {
    const buffer = new ReadBuffer();
    for await (const bytes of this.attachment.output) {
      buffer.append(bytes);
      for (let message = buffer.readMessage(); message; message = buffer.readMessage()) this.onmessage?.(message);
    }
  }
}

/** Runs an MCP server as a background step, and answers the gateway for it over the bus while it lasts. */
export async function serveMcp(
  step: Step,
  { bus, backend, control }: { bus: Bus; backend: Backend; control: StepControl },
  run: (step: Step) => Promise<Ending>,
): Promise<Ending> {
  let connection: Promise<Client> | undefined;
  async function connect(): Promise<Client> {
    const client = new Client({ name: "switchyard-gateway", version: "1" });
    const transport = new AttachedTransport(await backend.attach(step, control));
    await client.connect(transport, { timeout: TIMEOUT_MS }).catch(async (error) => {
      await transport.close();
      throw error;
    });
    client.onclose = forget;
    return client;
  }
  function forget(): void {
    connection = undefined;
  }
  async function answer(request: McpRequest): Promise<unknown> {
    if (!connection) {
      connection = connect();
      connection.catch(forget);
    }
    const client = await connection;
    const options = { timeout: TIMEOUT_MS };
    if (request.method === "tools/list") return client.listTools(undefined, options);
    return client.callTool({ name: request.name, arguments: request.arguments }, options);
  }
  const stopAnswering = await bus.agents.answer(step, answer);
  try {
    return await run(step);
  } finally {
    stopAnswering();
    connection?.then((client) => client.close()).catch(() => {});
  }
}
