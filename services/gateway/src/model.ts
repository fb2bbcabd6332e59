import type { AgentActivity, AgentGrant, Bus } from "@switchyard/bus";
import { messageOf } from "@switchyard/values";
import { z } from "zod";
import type { Agent } from "./access.ts";
import type { GatewayMetrics } from "./metrics.ts";
import { redactor, redactValue } from "./redact.ts";

const MODEL_TIMEOUT_MS = 600_000;
const PASSED_ON = ["anthropic-version", "anthropic-beta"];
const PASSED_BACK = ["retry-after", "retry-after-ms"];
/** The status that tells an agent that it has used up its turns or tokens. No client retries it. */
const SPENT = 402;

const count = z
  .number()
  .nonnegative()
  .nullish()
  .transform((value) => Math.round(value ?? 0));
const requestSchema = z.looseObject({ messages: z.array(z.unknown()), stream: z.literal(false).optional() });
const usageSchema = z.object({
  usage: z.object({
    input_tokens: count,
    cache_creation_input_tokens: count,
    cache_read_input_tokens: count,
    prompt_tokens: count,
    output_tokens: count,
    completion_tokens: count,
  }),
});

type Model = NonNullable<AgentGrant["model"]>;

export interface ModelCall {
  body: unknown;
  headers: Record<string, unknown>;
  signal: AbortSignal;
}

export interface ModelReply {
  status: number;
  headers?: Record<string, string>;
  text: string;
}

/** In the shape that the clients of both formats read. */
const fault = (status: number, message: string): ModelReply => ({
  status,
  text: JSON.stringify({ type: "error", error: { type: "gateway_error", message } }),
});

/** Passes an agent's turn to its model. The agent never has the key, and cannot get past its bounds or the redaction. */
export async function askModel(
  bus: Bus,
  metrics: GatewayMetrics,
  { id, grant }: Agent,
  call: ModelCall,
): Promise<ModelReply> {
  const { model, secrets } = grant;
  if (!model) return fault(404, 'this agent has no model: give its step a "connector"');
  const request = requestSchema.safeParse(call.body).data;
  if (!request) return fault(400, 'a request needs "messages", and cannot stream');

  // The turn is taken first, so that calls at the same time cannot pass the limit together.
  const { stoppedBy } = await bus.agents.record(id, (activity) => {
    const bound = boundReached(activity, model);
    return { ...activity, stoppedBy: bound, turns: activity.turns + (bound ? 0 : 1) };
  });
  if (stoppedBy)
    return fault(SPENT, `stopped at ${stoppedBy}: ${stoppedBy === "max_turns" ? model.maxTurns : model.maxTokens}`);

  const redact = redactor(secrets, model.redactsPersonal);
  const { messages, system } = request;
  const body = JSON.stringify({
    ...request,
    model: model.name,
    messages: redactValue(messages, redact),
    system: redactValue(system, redact),
  });
  const reply = await forward(model, body, call);
  if (reply.status >= 300) {
    await bus.agents.record(id, (activity) => ({ ...activity, turns: activity.turns - 1 }));
    // An error may quote the key that it refuses.
    return { ...reply, text: redactor(secrets, false)(reply.text) };
  }
  const { input, output } = tokensOf(body, reply.text);
  await bus.agents.record(id, (activity) => ({
    ...activity,
    inputTokens: activity.inputTokens + input,
    outputTokens: activity.outputTokens + output,
  }));
  metrics.turns.inc();
  metrics.tokens.inc({ direction: "input" }, input);
  metrics.tokens.inc({ direction: "output" }, output);
  return reply;
}

function boundReached(
  { turns, inputTokens, outputTokens }: AgentActivity,
  { maxTurns, maxTokens }: Model,
): AgentActivity["stoppedBy"] {
  if (turns >= maxTurns) return "max_turns";
  return inputTokens + outputTokens >= maxTokens ? "max_tokens" : undefined;
}

async function forward({ url, headers }: Model, body: string, call: ModelCall): Promise<ModelReply> {
  const pick = (names: string[], read: (name: string) => unknown): Record<string, string> =>
    Object.fromEntries(names.flatMap((name) => (read(name) ? [[name, String(read(name))]] : [])));
  const deadline = new AbortController();
  const giveUp = (): void => deadline.abort();
  const timer = setTimeout(giveUp, MODEL_TIMEOUT_MS);
  call.signal.addEventListener("abort", giveUp);
  try {
    const own = { "content-type": "application/json", ...pick(PASSED_ON, (name) => call.headers[name]), ...headers };
    const reply = await fetch(url, { method: "POST", headers: own, body, redirect: "error", signal: deadline.signal });
    return {
      status: reply.status,
      headers: pick(PASSED_BACK, (name) => reply.headers.get(name)),
      text: await reply.text(),
    };
  } catch (error) {
    return fault(
      502,
      `the model at ${new URL(url).host} did not answer: ${messageOf(error instanceof Error ? (error.cause ?? error) : error)}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** A server that reports no usage is charged a token for every four characters, so that the budget still holds. */
function tokensOf(request: string, reply: string): { input: number; output: number } {
  let usage: z.infer<typeof usageSchema>["usage"] | undefined;
  try {
    usage = usageSchema.parse(JSON.parse(reply)).usage;
  } catch {
    return { input: Math.ceil(request.length / 4), output: Math.ceil(reply.length / 4) };
  }
  return {
    input: usage.input_tokens + usage.cache_creation_input_tokens + usage.cache_read_input_tokens + usage.prompt_tokens,
    output: usage.output_tokens + usage.completion_tokens,
  };
}
