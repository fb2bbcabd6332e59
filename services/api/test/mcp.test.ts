import { expect, onTestFinished, test } from "vitest";
import { startTestHost, TEST_TOKEN } from "../../../tests/support/index.ts";
import { api } from "../src/index.ts";
import { compactText } from "../src/mcp/compact.ts";
import { sampleRun, step } from "./sample-run.ts";

async function start(mcp = {}) {
  const host = await startTestHost({ services: [api], config: { mcp } });
  onTestFinished(host.stop);
  async function rpc(method, params = {}, token = TEST_TOKEN) {
    const headers = { authorization: `Bearer ${token}`, accept: "application/json, text/event-stream" };
    const { text } = await host.request("POST", "/mcp", { jsonrpc: "2.0", id: 1, method, params }, headers);
    return JSON.parse(/\{.*\}/.exec(text)[0]);
  }
  return { bus: host.bus, rpc };
}

const createRule = { name: "create", arguments: { type: "rule", id: "r", body: { text: "x" } } };

test("the config can take writes away from an admin, or waive their confirmation", async () => {
  const readOnly = await start({ readOnly: true });
  await readOnly.rpc("tools/call", { ...createRule, arguments: { ...createRule.arguments, confirm: true } });
  expect(await readOnly.bus.rules.get("r")).toBeUndefined();
  expect((await readOnly.rpc("tools/list")).result.tools.map(({ name }) => name)).not.toContain("create");
  const trusting = await start({ confirm: false });
  await trusting.rpc("tools/call", createRule);
  expect((await trusting.bus.rules.get("r")).yaml).toBe("x");
});

test("a run token diagnoses its run, and nothing else", async () => {
  const { bus, rpc } = await start();
  const steps = [
    step("lint", { status: "failed", ignored: true }),
    step("test", { status: "failed", reason: "exit 1" }),
  ];
  const [failed, holder] = [sampleRun("failed", { status: "failed" }, steps), sampleRun("holder")];
  for (const run of [failed, holder]) await bus.runs.save(run, 0);
  const token = bus.tokens.mintRunToken({
    runId: failed.id,
    holderRunId: holder.id,
    expiresAt: Date.now() + 3_600_000,
  });
  const diagnose = async (id) =>
    (await rpc("tools/call", { name: "diagnose", arguments: { type: "run", id } }, token)).result;
  expect(JSON.parse((await diagnose(failed.id)).content[0].text).failedSteps).toMatchObject([
    { name: "test" },
    { name: "lint" },
  ]);
  expect(await diagnose(holder.id)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining("only reads") }],
  });
  expect((await rpc("resources/list", {}, token)).result.resources).toHaveLength(1);
});

test("a compact reply marks each cut, and keeps YAML whole", () => {
  const long = "x".repeat(5000);
  const reply = JSON.parse(compactText({ items: [], none: [], files: Array(130).fill("a"), body: long, yaml: long }));
  expect(Object.keys(reply)).toEqual(["items", "files", "body", "yaml"]);
  expect([reply.files.at(-1), reply.body.slice(4000), reply.yaml]).toEqual([
    "… 30 more",
    "… (5000 characters in all)",
    long,
  ]);
  expect(compactText({ yaml: long.repeat(30) })).toMatch(/cut at 100000 of \d+ characters/);
});
