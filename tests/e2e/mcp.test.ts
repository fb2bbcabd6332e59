import { join } from "node:path";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { plainEnv, useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_TOKEN, until } from "../support/index.ts";

const cli = useBuiltCli();
const READ_TOOLS = ["describe", "diagnose", "get", "list", "logs", "schema", "search"];
const ALL_TOOLS = [...READ_TOOLS, "create", "delete", "execute", "update"].sort();

let url: string;
let request: ReturnType<typeof httpClient>;
const tokens = {};
const command = (token, ...args) => cli.run(args, { env: { SWITCHYARD_URL: url, SWITCHYARD_TOKEN: token } });

beforeAll(async () => {
  ({ url } = await cli.up(["--data-dir", "data"], { env: { SWITCHYARD_TOKEN: TEST_TOKEN } }));
  request = httpClient(url, TEST_TOKEN);
  for (const role of ["admin", "operator", "viewer", "sender"]) {
    tokens[role] = (await request("POST", "/api/v1/tokens", { name: `an-${role}`, role })).json.token;
  }
}, 120_000);

/** `answers` are what the client's user says when asked; without them the client cannot ask. */
async function connect(transport, { era = "modern", token = tokens.admin, flags = [], answers = undefined } = {}) {
  const options = { versionNegotiation: { mode: era === "modern" ? { pin: "2026-07-28" } : "legacy" } };
  const client = new Client(
    { name: "test", version: "1" },
    { ...options, capabilities: answers ? { elicitation: { form: {} } } : {} },
  );
  const questions = [];
  if (answers)
    client.setRequestHandler("elicitation/create", ({ params }) => answers[questions.push(params.message) - 1]);
  await client.connect(
    transport === "http"
      ? new StreamableHTTPClientTransport(new URL(`${url}/mcp`), {
          requestInit: { headers: { authorization: `Bearer ${token}` } },
        })
      : new StdioClientTransport({
          command: process.execPath,
          args: [join(cli.folder, "dist/switchyard.js"), "mcp", ...flags],
          env: plainEnv({ SWITCHYARD_URL: url, SWITCHYARD_TOKEN: token }),
        }),
  );
  onTestFinished(() => client.close());
  const used = new Set();
  async function call(name, args, isError) {
    used.add(name);
    const result = await client.callTool({ name, arguments: args });
    expect(result.isError ?? false, result.content[0].text).toBe(isError);
    return result.content[0].text;
  }
  return {
    client,
    questions,
    used,
    text: (name, args = {}) => call(name, args, false),
    json: async (name, args = {}) => JSON.parse(await call(name, args, false)),
    refusal: (name, args) => call(name, args, true),
    tools: async () => (await client.listTools()).tools.map(({ name }) => name).sort(),
  };
}

const pipelineYaml = (service, more = "") => `pipeline:
  on: { deploy: { services: ${service} } }${more}
  stages:
    - steps:
        - { name: fine, run: echo all well }
        - { name: breaks, run: "seq 1 300; exit 3" }
`;

describe.each([
  ["stdio", "modern"],
  ["stdio", "legacy"],
  ["http", "modern"],
  ["http", "legacy"],
])("over %s, in the %s protocol", (transport, era) => {
  const id = `${transport}-${era}`;

  test("every tool, resource and prompt works", async () => {
    const { client, json, text, refusal, tools, used } = await connect(transport, { era });
    const write = (tool, args) => json(tool, { ...args, confirm: true });
    const pipeline = { type: "pipeline", id };
    expect(await json("describe")).toMatchObject({
      you: { name: "an-admin" },
      types: { secret: { tools: ["list", "get", "delete"] } },
    });
    expect((await json("describe", { type: "run" })).actions.map(({ name }) => name)).toContain("approve");

    const outline = await text("schema");
    const [, path] = /"see ([^"]+)"/.exec(outline);
    expect([outline.length < 20_000, Object.keys(await json("schema", { path })).length > 0]).toEqual([true, true]);

    expect(await refusal("create", { ...pipeline, body: { yaml: pipelineYaml(id) } })).toContain('"confirm": true');
    expect(await refusal("create", { ...pipeline, body: { yaml: "pipeline:\n  on: deplyo" }, confirm: true })).toMatch(
      /\n2:7: .*did you mean "deploy"/,
    );
    await write("create", { ...pipeline, body: { yaml: pipelineYaml("none") } });
    await write("create", { ...pipeline, id: `${id}-picky`, body: { yaml: pipelineYaml("other") } });
    expect(await refusal("create", { ...pipeline, body: { yaml: "" }, confirm: true })).toContain("use update");
    const yaml = pipelineYaml(id, "\n  approval: true");
    await write("update", { ...pipeline, body: { yaml } });
    expect((await json("get", pipeline)).yaml).toBe(yaml);

    const [event] = (await write("create", { type: "event", body: { event: "deploy", service: id } })).events;
    const runThatIs = (status) =>
      until(status, async () => (await json("list", { type: "run", filters: { pipeline: id, status } })).items[0]);
    const run = { type: "run", id: (await runThatIs("waiting")).id };
    await write("execute", { ...run, action: "approve", body: { comment: "go" } });
    await runThatIs("failed");
    const { failedSteps } = await json("diagnose", { ...run, lines: 2 });
    expect(failedSteps).toMatchObject([
      { name: "breaks", exitCode: 3, reason: expect.any(String), lastLines: "299\n300\n" },
    ]);
    expect((await json("diagnose", pipeline)).lastFailure.id).toBe(run.id);
    expect((await json("diagnose", { type: "event", id: event.id })).decisions).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ pipeline: id, outcome: "started", runId: run.id }),
        {
          pipeline: `${id}-picky`,
          outcome: "skipped",
          reason: `on deploy: services wants "other", but service is "${id}"`,
        },
      ]),
    );
    expect(await text("logs", { run: run.id, step: "fine" })).toBe("all well\n");
    expect((await json("get", run)).verdicts).toMatchObject([{ by: "an-admin", comment: "go" }]);
    expect((await json("search", { query: `${id} FAILED`, types: ["run", "pipeline"] })).items).toMatchObject([
      { resource: "run", id: run.id },
    ]);

    const first = await json("list", { type: "pipeline", limit: 1 });
    const second = await json("list", { type: "pipeline", limit: 1, cursor: first.next });
    expect([...first.items, ...second.items].map(({ name }) => name)).toEqual([id, `${id}-picky`]);
    expect(await refusal("list", { type: "run", filters: { pipline: id } })).toContain('did you mean "pipeline"');
    expect(await refusal("get", { type: "run", id: "../tokens" })).toContain("there is no run");
    for (const type of Object.keys((await json("describe")).types))
      expect(await json("list", { type })).toHaveProperty("items");

    expect((await client.listResources()).resources.map(({ uri }) => uri)).toContain(`switchyard://pipelines/${id}`);
    const read = async (place) => (await client.readResource({ uri: `switchyard://${place}` })).contents[0].text;
    expect(await read(`pipelines/${id}`)).toBe(yaml);
    expect(await read(`runs/${run.id}/log`)).toMatch(/300\n$/);
    const parsed = await Promise.all(
      [`runs/${run.id}`, `events/${event.id}`, "schema"].map(async (place) => JSON.parse(await read(place))),
    );
    expect(parsed).toMatchObject([{ status: "failed" }, { sentBy: "an-admin" }, { $schema: expect.any(String) }]);
    const { prompts } = await client.listPrompts();
    expect(prompts).toHaveLength(4);
    for (const { name, arguments: wanted } of prompts) {
      const { messages } = await client.getPrompt({ name, arguments: { [wanted[0].name]: id } });
      expect(messages[0].content.text).toContain(id);
    }

    await write("delete", pipeline);
    expect(await refusal("get", pipeline)).toContain("there is no pipeline");
    const { items } = (await request("GET", `/api/v1/audit?target=${id}&limit=1`)).json;
    expect(items).toMatchObject([
      { actor: "an-admin", action: "pipeline.delete", status: 204, details: { via: "mcp" } },
    ]);
    expect([[...used].sort(), await tools()]).toEqual([ALL_TOOLS, ALL_TOOLS]);
  }, 120_000);
});

test.each([
  ["stdio", "modern"],
  ["stdio", "legacy"],
  ["http", "modern"],
])("over %s (%s) the user is asked, and the model's own confirm counts for nothing", async (transport, era) => {
  const answers = [
    { action: "decline" },
    ...[false, true].map((confirm) => ({ action: "accept", content: { confirm } })),
  ];
  const { json, refusal, questions } = await connect(transport, { era, answers });
  const id = `asked-${transport}-${era}`;
  const rule = { type: "rule", id, body: { text: "Be brief" }, confirm: true };
  for (const _no of [1, 2]) expect(await refusal("create", rule)).toContain("did not agree");
  expect((await request("GET", `/api/v1/rules/${id}`)).status).toBe(404);
  expect(await json("create", { ...rule, confirm: false })).toMatchObject({ created: true });
  expect(questions).toEqual(Array(3).fill(expect.stringMatching(/^Create rule "asked.*Be brief/s)));
});

test("roles and the read-only mode hold", async () => {
  expect(await (await connect("stdio", { flags: ["--read-only"] })).tools()).toEqual(READ_TOOLS);
  const viewer = await connect("http", { token: tokens.viewer });
  expect(await viewer.tools()).toEqual(READ_TOOLS);
  expect(await viewer.refusal("list", { type: "token" })).toContain("this needs admin");
  const operator = await connect("stdio", { token: tokens.operator, flags: ["--no-confirm"] });
  expect(await operator.refusal("create", { type: "rule", id: "no", body: { text: "x" } })).toContain(
    "this needs admin",
  );
  expect(await operator.json("create", { type: "event", body: { event: "canary" } })).toHaveProperty("events");
  await expect(connect("http", { token: tokens.sender })).rejects.toThrow();
});

test("the access commands make, use, audit and revoke a token", async () => {
  const admin = (...args) => command(TEST_TOKEN, ...args);
  const token = (await admin("tokens", "create", "ci", "--role", "sender", "--expires-in", "1d")).stdout.trim();
  expect((await command(token, "whoami")).stdout).toBe("ci (sender)\n");
  expect(await command(token, "send", "rollback")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("stored"),
  });
  expect(await command(token, "runs")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("has the role sender"),
  });
  await admin("tokens", "revoke", "ci");
  expect((await admin("tokens")).stdout).toMatch(/ci +sender +revoked/);
  expect((await admin("audit", "--target", "ci")).stdout).toMatch(/token\.revoke[\s\S]*token\.create/);
});

test("the commands store a rule and pause a pipeline", async () => {
  const admin = (...args) => command(tokens.admin, ...args);
  await admin("rules", "set", "style", cli.write("style.md", "\uFEFFBe kind.\n"));
  expect((await admin("rules", "show", "style")).stdout).toBe("Be kind.\n");
  await request("PUT", "/api/v1/pipelines/noisy", {
    pipeline: { on: "budget_exceeded", stages: [{ steps: ["exit 0"] }] },
  });
  await admin("pipelines", "pause", "noisy");
  expect((await admin("send", "budget_exceeded")).stdout).toMatch(/skipped.*paused, by an-admin/);
  await admin("pipelines", "resume", "noisy");
  expect((await admin("send", "budget_exceeded")).stdout).toContain("started");
});
