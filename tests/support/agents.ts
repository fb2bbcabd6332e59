import { once } from "node:events";
import { createServer } from "node:http";
import { json, text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { createMcpHandler } from "@modelcontextprotocol/server";
import { build } from "esbuild";
import { wikiServer } from "./wiki-server.ts";

export async function listen(handle, host = "127.0.0.1") {
  const server = createServer(handle).listen(0, host);
  await once(server, "listening");
  return { url: `http://${host}:${server.address().port}`, stop: () => server.close().closeAllConnections() };
}

const FORMATS = {
  "/v1/messages": ({ say, tool, input }, id) => ({
    id,
    type: "message",
    role: "assistant",
    content: [tool ? { type: "tool_use", id, name: tool, input } : { type: "text", text: say }],
    stop_reason: tool ? "tool_use" : "end_turn",
    usage: { input_tokens: 100, output_tokens: 10 },
  }),
  "/v1/chat/completions": ({ say, tool, input }, id) => {
    const calls = tool && [{ id, type: "function", function: { name: tool, arguments: JSON.stringify(input) } }];
    const message = { role: "assistant", content: say ?? null, tool_calls: calls };
    return {
      id,
      choices: [{ index: 0, message, finish_reason: tool ? "tool_calls" : "stop" }],
      usage: { prompt_tokens: 100, completion_tokens: 10 },
    };
  },
};

/** Answers as Anthropic's or OpenAI's API does, from a script: `{tool, input}`, `{say}` or `{status}`. The last repeats. */
export async function scriptedModel(script) {
  const requests = [];
  const server = await listen(async (request, reply) => {
    const turn = script[requests.length] ?? script.at(-1);
    requests.push({ headers: request.headers, body: await json(request) });
    const format = FORMATS[request.url];
    const fault = { type: "error", error: { type: "error", message: turn.message ?? "try later" } };
    reply.writeHead(format ? (turn.status ?? 200) : 404, { "content-type": "application/json", "retry-after": "0" });
    reply.end(JSON.stringify(turn.status || !format ? fault : format(turn, `turn_${requests.length}`)));
  });
  return { ...server, requests, heard: () => JSON.stringify(requests.map(({ body }) => body)) };
}

/** The wiki over Streamable HTTP. It answers only to its token. */
export async function remoteWiki(token) {
  const calls = [];
  const handler = createMcpHandler(() => wikiServer((tool) => calls.push(tool), token));
  const server = await listen(async (request, reply) => {
    if (request.headers.authorization !== `Bearer ${token}`) return reply.writeHead(401).end();
    const { method, headers } = request;
    const answer = await handler.fetch(
      new Request("http://wiki/mcp", { method, headers, body: (await text(request)) || undefined }),
    );
    reply.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  });
  return { ...server, calls };
}

/** Writes the wiki as one file that serves on standard input and output. */
export function bundleStdioWiki(outfile) {
  const contents = `
    import { StdioServerTransport } from "@modelcontextprotocol/server/stdio";
    import { wikiServer } from "./wiki-server.ts";
    await wikiServer((tool) => console.error("wiki ran " + tool)).connect(new StdioServerTransport());`;
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  return build({ stdin: { contents, resolveDir }, outfile, bundle: true, platform: "node", format: "esm" });
}
