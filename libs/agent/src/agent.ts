import { createAnthropic } from "@ai-sdk/anthropic";
import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import { messageOf } from "@switchyard/values";
import { APICallError, generateText, RetryError, type StepResult, type ToolSet, tool, wrapLanguageModel } from "ai";
import { z } from "zod";
import { instructions, readText } from "./instructions.ts";
import { connectMcp, mcpConfigSchema } from "./mcp-tools.ts";
import { WORKSPACE_TOOLS } from "./workspace-tools.ts";

const RETRIES = 6;
const MOST_OUTPUT_TOKENS = 8192;
const LONGEST_LOGGED = 300;
/** The gateway's answer once the turns or tokens are used up. */
const SPENT = 402;
const EXIT_SPENT = 3;
const UNLISTED = "unlisted";

const environmentSchema = z.object({
  AGENT_TASK_FILE: z.string(),
  AGENT_RULES_FILE: z.string(),
  AGENT_SKILLS_DIR: z.string(),
  AGENT_MCP_CONFIG: z.string(),
  AGENT_MODEL_CONFIG: z.string(),
});
const modelSchema = z.object({
  format: z.enum(["anthropic", "openai"]),
  name: z.string(),
  url: z.string(),
  token: z.string(),
});

type Model = Parameters<typeof wrapLanguageModel>[0]["model"];
type ModelConfig = z.infer<typeof modelSchema>;

const MODELS: Record<ModelConfig["format"], (config: ModelConfig) => Model> = {
  anthropic: ({ url, token, name }) => createAnthropic({ baseURL: url, apiKey: token })(name),
  openai: ({ url, token, name }) => createOpenAICompatible({ name: "gateway", baseURL: url, apiKey: token })(name),
};

/** Does the task of the agent step that it runs in, and gives the exit code. The gateway decides when it must stop. */
export async function runAgent(env: NodeJS.ProcessEnv, print: (line: string) => void): Promise<number> {
  const files = environmentSchema.safeParse(env).data;
  if (!files) throw new Error("this command is the default agent, and works only inside an agent step");
  const config = modelSchema.parse(JSON.parse(await readText(files.AGENT_MODEL_CONFIG)));
  const mcp = await connectMcp(mcpConfigSchema.parse(JSON.parse(await readText(files.AGENT_MCP_CONFIG))));
  const offered = { ...WORKSPACE_TOOLS, ...mcp.tools };
  const unlisted = tool({
    inputSchema: z.object({ name: z.string(), input: z.string() }),
    execute: ({ name, input }) =>
      mcp.callUnlisted(name, JSON.parse(input || "{}")) ?? Promise.reject(new Error(`there is no tool "${name}"`)),
  });
  const totals = { turns: 0, tokens: 0 };
  try {
    const { finishReason } = await generateText({
      model: withoutUnlisted(MODELS[config.format](config)),
      system: await instructions(files.AGENT_RULES_FILE, files.AGENT_SKILLS_DIR),
      prompt: await readText(files.AGENT_TASK_FILE),
      tools: { ...offered, [UNLISTED]: unlisted } as ToolSet,

      experimental_repairToolCall: async ({ toolCall }) =>
        Object.hasOwn(offered, toolCall.toolName)
          ? null
          : {
              ...toolCall,
              toolName: UNLISTED,
              input: JSON.stringify({ name: toolCall.toolName, input: toolCall.input }),
            },
      stopWhen: () => false,
      maxRetries: RETRIES,
      maxOutputTokens: MOST_OUTPUT_TOKENS,
      onStepFinish(step) {
        totals.turns += 1;
        totals.tokens += step.usage.totalTokens ?? 0;
        for (const line of linesOf(step)) print(line);
      },
    });
    if (finishReason === "length" || finishReason === "content-filter")
      throw new Error(`the model's answer was cut off (${finishReason})`);
    return 0;
  } catch (error) {
    const cause = RetryError.isInstance(error) ? error.lastError : error;
    if (!APICallError.isInstance(cause) || cause.statusCode !== SPENT) throw error;
    print(`[agent] ${cause.message}`);
    return EXIT_SPENT;
  } finally {
    print(`[agent] ${totals.turns} turns, ${totals.tokens} tokens`);
    await mcp.close();
  }
}

/** The tool that takes calls to unknown tools is none that the model should hear of. */
const withoutUnlisted = (model: Model): Model =>
  wrapLanguageModel({
    model,
    middleware: {
      specificationVersion: "v3",
      transformParams: async ({ params }) => ({
        ...params,
        tools: params.tools?.filter(({ name }) => name !== UNLISTED),
      }),
    },
  });

function linesOf({ content }: StepResult<ToolSet>): string[] {
  // Cut at a space, since the log's masking would not know half a secret.
  const brief = (text: string): string =>
    text.length > LONGEST_LOGGED ? `${text.slice(0, text.lastIndexOf(" ", LONGEST_LOGGED) + 1)}…` : text;
  return content.flatMap((part) => {
    if (part.type === "text") return part.text.trim() || [];
    if (part.type === "tool-call") return `[agent] ${part.toolName} ${brief(JSON.stringify(part.input))}`;
    return part.type === "tool-error" ? `[agent] ${part.toolName} failed: ${brief(messageOf(part.error))}` : [];
  });
}
