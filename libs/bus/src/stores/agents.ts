import { RequestError } from "@nats-io/transport-node";
import { messageOf } from "@switchyard/values";
import type { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import { type Keyring, KeyringError } from "../keyring.ts";
import {
  type AgentActivity,
  type AgentGrant,
  agentActivitySchema,
  agentGrantSchema,
  type McpRequest,
  mcpReplySchema,
  mcpRequestSchema,
  sealedGrantSchema,
} from "../messages/agent.ts";
import { type AttemptId, attemptIdSchema, attemptKey } from "../messages/step-task.ts";

const TOKEN_PURPOSE = "agent token";
const RELAY_PREFIX = "switchyard-relay.mcp";
const ROOM_FOR_HEADERS = 1024;
const NO_ACTIVITY: AgentActivity = { v: 1, turns: 0, inputTokens: 0, outputTokens: 0, calls: [] };

/** What passes between the dispatcher, the gateway and the executors for agents. An agent is its node's attempt. */
export class AgentStore {
  private constructor(
    private readonly grants: TypedStream<z.infer<typeof sealedGrantSchema>>,
    private readonly activities: TypedStream<AgentActivity>,
    private readonly keyring: Keyring,
  ) {}

  static async open(provisioner: Provisioner, keyring: Keyring): Promise<AgentStore> {
    return new AgentStore(
      await provisioner.bucket("agent-grants", jsonCodec(sealedGrantSchema), "events"),
      await provisioner.bucket("agent-activity", jsonCodec(agentActivitySchema), "runs"),
      keyring,
    );
  }

  /** Names an agent to the gateway, and holds nothing else. It is always the same, so that a log can hide it. */
  tokenFor({ runId, stepKey, attempt }: AttemptId): string {
    return this.keyring.sealRepeatably(JSON.stringify({ runId, stepKey, attempt }), TOKEN_PURPOSE);
  }

  holderOf(token: string): AttemptId | undefined {
    try {
      return attemptIdSchema.parse(JSON.parse(this.keyring.open(token, TOKEN_PURPOSE)));
    } catch (error) {
      if (error instanceof KeyringError) return undefined;
      throw error;
    }
  }

  async grant(id: AttemptId, grant: AgentGrant): Promise<void> {
    await this.grants.create(attemptKey(id), { v: 1, sealed: this.seal(id, "grant", grant) });
  }

  async grantOf(id: AttemptId): Promise<AgentGrant | undefined> {
    const record = (await this.grants.latest(attemptKey(id)))?.value;
    return record && agentGrantSchema.parse(this.open(id, "grant", record.sealed));
  }

  /** `change` may be called several times, each with the newest record. */
  async record(id: AttemptId, change: (activity: AgentActivity) => AgentActivity): Promise<AgentActivity> {
    return (await this.activities.update(attemptKey(id), (old) => change(old ?? NO_ACTIVITY))) ?? NO_ACTIVITY;
  }

  async activityOf(id: AttemptId): Promise<AgentActivity> {
    return (await this.activities.latest(attemptKey(id)))?.value ?? NO_ACTIVITY;
  }

  /** Asks the executor that holds an MCP server's step. Nothing is stored, so nothing is ever asked twice. */
  async ask(server: AttemptId, request: McpRequest, timeout: number): Promise<unknown> {
    const { nats } = this.grants.link;
    const message = await nats
      .request(`${RELAY_PREFIX}.${attemptKey(server)}`, this.seal(server, "request", request), { timeout })
      .catch((cause) => {
        throw cause instanceof RequestError && cause.isNoResponders()
          ? new Error("its step has ended, or its executor is away", { cause })
          : cause;
      });
    const { result, error } = mcpReplySchema.parse(this.open(server, "reply", message.string()));
    if (error !== undefined) throw new Error(error);
    return result;
  }

  /** Answers `ask` until the function that it gives is called. */
  async answer(server: AttemptId, handle: (request: McpRequest) => Promise<unknown>): Promise<() => void> {
    const { nats, log } = this.grants.link;
    const replyTo = async (sealed: string): Promise<string> => {
      try {
        const result = await handle(mcpRequestSchema.parse(this.open(server, "request", sealed)));
        const reply = this.seal(server, "reply", { v: 1, result });
        if (reply.length + ROOM_FOR_HEADERS > (nats.info?.max_payload ?? 0))
          throw new Error("the result is too large for the bus");
        return reply;
      } catch (error) {
        return this.seal(server, "reply", { v: 1, error: messageOf(error).slice(0, 2000) });
      }
    };
    const subscription = nats.subscribe(`${RELAY_PREFIX}.${attemptKey(server)}`, {
      // Two executors can hold a step for a moment; only one may pass a call on.
      queue: "executor",
      callback(error, message): void {
        if (error) return;
        replyTo(message.string())
          .then((reply) => message.respond(reply))
          .catch((err) => log.warn({ err }, "cannot answer an MCP call"));
      },
    });
    await nats.flush();
    return () => subscription.unsubscribe();
  }

  private seal(id: AttemptId, what: string, value: object): string {
    return this.keyring.seal(JSON.stringify(value), `agent ${what} ${attemptKey(id)}`);
  }

  private open(id: AttemptId, what: string, sealed: string): unknown {
    return JSON.parse(this.keyring.open(sealed, `agent ${what} ${attemptKey(id)}`));
  }
}
