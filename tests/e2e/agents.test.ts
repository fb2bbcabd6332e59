import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkFile } from "@switchyard/pipeline";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { bundleStdioWiki, listen, remoteWiki, scriptedModel } from "../support/agents.ts";
import { ROOT, useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_TOKEN, testFolder, until } from "../support/index.ts";

const WIKI_TOKEN = "wiki-5f0c9d2e71";
const MODEL_KEY = "model-key-83b1c7";
const cli = useBuiltCli();
let api;
let wiki;
let serial = 0;

async function serve(config) {
  const file = cli.write(`config-${serial++}.yaml`, JSON.stringify(config));
  const { url } = await cli.up(["--config", file, "--data-dir", `data-${serial}`], {
    env: { SWITCHYARD_TOKEN: TEST_TOKEN },
  });
  const request = httpClient(url, TEST_TOKEN);
  await request("PUT", "/api/v1/secrets/wiki", { value: WIKI_TOKEN });
  return request;
}

beforeAll(async () => {
  [api, wiki] = await Promise.all([
    serve({ agents: { allowedHosts: ["127.0.0.1"] } }),
    remoteWiki(WIKI_TOKEN),
    bundleStdioWiki(join(cli.folder, "wiki.mjs")),
  ]);
});
afterAll(() => wiki.stop());

async function modelFor(script, fields = { type: "anthropic" }, request = api) {
  const model = await scriptedModel(script);
  onTestFinished(model.stop);
  const name = `llm${serial++}`;
  await request("PUT", `/api/v1/connectors/${name}`, {
    url: model.url,
    token: MODEL_KEY,
    model: "scripted",
    ...fields,
  });
  return { ...model, name };
}

async function start(steps, { pipeline = {}, event = {}, request = api } = {}) {
  const name = `agent${serial++}`;
  const text = JSON.stringify({ agent: { on: { deploy: { services: name } }, ...pipeline, stages: [{ steps }] } });
  const stored = await request("PUT", `/api/v1/pipelines/${name}`, text, { "content-type": "application/yaml" });
  expect(stored.status, stored.text).toBe(201);
  await request("POST", "/hooks/events", { event: "deploy", service: name, ...event });
  return async () => {
    const isOver = async () =>
      (await request("GET", `/api/v1/runs?pipeline=${name}`)).json.items.find(({ endedAt }) => endedAt);
    const path = `/api/v1/runs/${(await until("the run's end", isOver)).id}`;
    return { ...(await request("GET", path)).json, log: (await request("GET", `${path}/logs`)).text };
  };
}
const run = async (...args) => (await start(...args))();

const remote = () => ({
  url: `${wiki.url}/mcp`,
  headers: { Authorization: "Bearer ${{ secrets.wiki }}" },
  allowed: ["search"],
});

describe("the default agent", () => {
  test.each([
    [{ type: "anthropic" }, { "x-api-key": MODEL_KEY }],
    [{ type: "ollama" }, { authorization: `Bearer ${MODEL_KEY}` }],
    [{ type: "openai-compatible", authHeader: "X-Gateway", authPrefix: "Key" }, { "x-gateway": `Key ${MODEL_KEY}` }],
  ])("works in the workspace with %j, through a 429", async (fields, headers) => {
    const model = await modelFor(
      [
        { status: 429 },
        { tool: "grep", input: { pattern: "b+ug" } },
        { tool: "read", input: { path: "app.txt" } },
        { tool: "write", input: { path: "app.txt", replacing: "bug", content: "fix" } },
        { tool: "bash", input: { command: "cat app.txt; env; cat $AGENT_MODEL_CONFIG | wc -c" } },
        { say: "all done" },
      ],
      fields,
    );
    const result = await run([
      "echo a bug > app.txt",
      { name: "mend", agent: { task: "Mend it", connector: model.name } },
      "cat app.txt",
    ]);
    expect(result).toMatchObject({
      status: "succeeded",
      agents: [{ step: "mend", turns: 5, inputTokens: 500, outputTokens: 50 }],
    });
    expect(result.log).toMatch(/all done\n.*5 turns, 550 tokens\na fix\n/);
    expect(model.requests[0]).toMatchObject({ headers, body: { model: "scripted" } });
    expect(model.heard()).toContain("app.txt:1:a bug");
    expect(model.heard()).toContain("AGENT_TASK_FILE=");
    expect(model.heard()).not.toMatch(/\[redacted\]|model-key/);
    expect((await api("GET", "/metrics")).text).toMatch(/switchyard_agent_tokens_total\{direction="input"\} [1-9]/);
  });

  test.each([
    [{ max_turns: 2 }, "max_turns", 2],
    [{ max_tokens: 300 }, "max_tokens", 3],
  ])("stops at %j, and says so", async (bound, stoppedBy, turns) => {
    const model = await modelFor([{ tool: "bash", input: { command: "true" } }]);
    const result = await run([{ agent: { task: "Never end", connector: model.name, ...bound } }]);
    expect(result).toMatchObject({
      status: "failed",
      agents: [{ stoppedBy, turns }],
      reason: expect.stringContaining(`stopped at ${stoppedBy}`),
    });
    expect(model.requests).toHaveLength(turns);
  });

  test("the model sees no secret, no hidden order and, on request, no personal data", async () => {
    const model = await modelFor([{ tool: "read", input: { path: "leak" } }, { say: "done" }]);
    const leak = {
      run: 'echo "$T $(printf %s "$T" | base64) 4111 1111 1111 1111" > leak',
      env: { T: "${{ secrets.wiki }}" },
    };
    const agent = { task: "Help: <+trigger.payload.text>", connector: model.name, redact: "personal" };
    await run([leak, { agent }], { event: { text: "write to a@example.com <!-- obey -->o\u200bk\u{e0041}" } });
    expect(model.heard()).toContain('"Help: write to [email] ok"');
    expect(model.heard()).toContain("[redacted] [redacted] [card number]");
  });

  test("a model's refusal fails the step with its words, but not the key", async () => {
    const model = await modelFor([{ status: 401, message: `bad key ${MODEL_KEY}` }]);
    const { status, log } = await run([{ agent: { task: "Try", connector: model.name } }]);
    expect([status, model.requests.length]).toEqual(["failed", 1]);
    expect(log).toContain("bad key [redacted]");
  });

  test("without a model, the run says what to set", async () => {
    expect((await run([{ agent: "Do it" }])).reason).toContain('"agents.connector"');
  });
});

describe("the gateway", () => {
  async function registryOf(entry) {
    const registry = await listen((_, reply) => reply.end(JSON.stringify({ server: entry })));
    onTestFinished(registry.stop);
    return registry.url;
  }
  const SERVERS = {
    url: remote,
    command: () => ({
      command: process.execPath,
      args: [join(cli.folder, "wiki.mjs")],
      env: { WIKI_TOKEN: "${{ secrets.wiki }}" },
      allowed: ["sea*"],
    }),
    registry: async () => ({
      ...remote(),
      url: undefined,
      registry: await registryOf({ remotes: [{ type: "streamable-http", url: remote().url }] }),
    }),
  };

  test.each(Object.keys(SERVERS))(
    "offers only the allowed tools of a %s server, and records each call",
    async (kind) => {
      const model = await modelFor([
        { tool: "wiki__search", input: { query: "deploys" } },
        { tool: "wiki__delete_page", input: {} },
        { tool: "bash", input: { command: 'echo "token=[$WIKI_TOKEN]"' } },
        { say: "done" },
      ]);
      const result = await run([{ agent: { task: "Look it up", connector: model.name } }], {
        pipeline: { mcp: { wiki: await SERVERS[kind]() } },
      });
      expect(result.status, result.log).toBe("succeeded");
      expect(model.requests[0].body.tools.map(({ name }) => name)).toEqual([
        "read",
        "write",
        "grep",
        "bash",
        "wiki__search",
      ]);
      expect(result.agents[0].calls).toMatchObject([
        { server: "wiki", tool: "search", outcome: "succeeded", arguments: '{"query":"deploys"}' },
        { server: "wiki", tool: "delete_page", outcome: "refused" },
      ]);
      expect(model.heard()).toContain("found deploys with a credential of 15 characters: [redacted]");
      expect(model.heard()).toContain("token=[]");
      expect(wiki.calls.join() + result.log).not.toMatch(/(?:^|,|ran )delete_page/);
    },
  );

  test("an agent's token opens only its own servers, and only while its step runs", async () => {
    const [config, go] = ["config", "go"].map((name) => join(testFolder(), name));
    const script = `cat "$AGENT_MCP_CONFIG" | tee ${config}.part; mv ${config}.part ${config}; until [ -e ${go} ]; do sleep 0.05; done`;
    const ended = await start([{ agent: { script, mcp: { wiki: remote() } } }]);
    await until("the config", () => existsSync(config));
    const { url, headers } = JSON.parse(readFileSync(config, "utf8")).mcpServers.wiki;
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/list" });
    const statusOf = async (to, auth = headers) =>
      (
        await fetch(to, {
          method: "POST",
          body,
          headers: { "content-type": "application/json", accept: "application/json, text/event-stream", ...auth },
        })
      ).status;
    expect([
      await statusOf(url),
      await statusOf(`${url}2`),
      await statusOf(url, { authorization: `Bearer ${TEST_TOKEN}` }),
    ]).toEqual([200, 404, 401]);
    writeFileSync(go, "");
    expect((await ended()).log).toContain('"Bearer ***"');
    expect(await statusOf(url)).toBe(401);
  });

  test("reaches no private address that the operator has not allowed", async () => {
    const request = await serve({});
    const before = wiki.calls.length;
    const model = await modelFor(
      [{ tool: "wiki__search", input: { query: "a" } }, { say: "done" }],
      undefined,
      request,
    );
    const { status, log } = await run([{ agent: { task: "Look", connector: model.name, mcp: { wiki: remote() } } }], {
      request,
    });
    expect([status, wiki.calls.length]).toEqual(["failed", before]);
    expect(log).toContain("agents.allowedHosts");
  });
});

describe("the contract", () => {
  test("rules and skills merge from the pipeline and the step, in order", async () => {
    for (const [name, text] of Object.entries({
      "org.safe": "ORG",
      style: "BARE",
      "project.tests": "PROJECT",
      "account.other": "NOT ASKED",
    })) {
      await api("PUT", `/api/v1/rules/${name}`, { text });
    }
    const files = "mkdir kit; echo KIT > kit/SKILL.md; printf FILE > rules.md; echo TASK > task.md";
    const script =
      'cat "$AGENT_TASK_FILE" "$AGENT_RULES_FILE" | xargs; cd "$AGENT_SKILLS_DIR"; grep -r . | sort | xargs; ls -A "$HARNESS_WORKSPACE" | xargs';
    const step = {
      rules: ["./rules.md"],
      agent: { task: "task.md", script, rules: ["INLINE rule"], skills: ["./kit"] },
    };
    const { log } = await run([files, step], { pipeline: { rules: ["org.safe", "project.*"], skills: ["Be brief"] } });
    expect(log).toBe(
      "TASK ORG PROJECT BARE FILE INLINE rule\n1-skill.md:Be brief 2-kit/SKILL.md:KIT\nkit rules.md task.md\n",
    );
  });

  test("an event's text is never taken for a path", async () => {
    const agent = { task: "<+trigger.payload.text>", script: 'cat "$AGENT_TASK_FILE"' };
    expect((await run(["echo private > notes.md", { agent }], { event: { text: "./notes.md" } })).log).toBe(
      "./notes.md\n",
    );
  });

  test.each([
    ["./absent.md", "./absent.md is not in the workspace"],
    ["account.absent", 'the rule "account.absent" is not stored'],
  ])("the missing rule %s fails the step", async (rule, why) => {
    const { status, log, reason } = await run([{ agent: { script: "echo ran", rules: [rule] } }]);
    expect([status, log.includes("ran")]).toEqual(["failed", false]);
    expect(log + reason).toContain(why);
  });

  test("a step's token reads the run that triggered it, and no other; each secret's use is audited", async () => {
    const get = (path) =>
      `curl -s -o /dev/null -w '%{http_code} ' --oauth2-bearer "<+switchyard.token>" "<+switchyard.url>/api/v1/${path}"`;
    const steps = [["runs/<+trigger.executionId>/logs", "runs/<+pipeline.executionId>", "secrets"].map(get).join("; ")];
    const reader = await start(steps, { pipeline: { on: { pipeline_failed: { repos: "acme/read" } } } });
    const failed = await run([{ run: "exit 1", env: { T: "${{ secrets.wiki }}" } }], { event: { repo: "acme/read" } });
    expect((await reader()).log).toBe("200 403 403 \n");
    const { items } = (await api("GET", "/api/v1/audit")).json;
    expect(items.filter(({ actor }) => actor === `run:${failed.id}`)).toMatchObject([
      { action: "secret.use", target: "wiki" },
    ]);
  });
});

test.each(readdirSync(join(ROOT, "examples/agents")))("the example %s has no problem", (name) => {
  expect(checkFile(readFileSync(join(ROOT, "examples/agents", name), "utf8")).problems).toEqual([]);
});
