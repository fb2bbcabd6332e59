import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deriveId } from "@switchyard/values";
import { expect, onTestFinished, test } from "vitest";
import { SERVICES } from "../../apps/cli/src/server/services.ts";
import { startTestBus, startTestHost, testFolder, until } from "../support/index.ts";

test("a pipeline whose steps fill an executor holds up no other, and all of its own still run, once", async () => {
  const services = await Promise.all(
    ["executor", "dispatcher", "matcher", "ingest", "api"].map((name) => SERVICES[name]()),
  );
  const host = await startTestHost({ services, limits: { stepsAtOnce: 10 }, settings: { alone: true } });
  onTestFinished(host.stop);
  const [go, ledger] = ["go", "ledger"].map((name) => join(testFolder(), name));
  const steps = {
    noisy: `echo <+pipeline.executionId> >> ${ledger}; until [ -e ${go} ]; do sleep 0.2; done`,
    quiet: "true",
  };
  for (const [name, step] of Object.entries(steps)) {
    const pipeline = { on: { deploy: { services: name } }, stages: [{ steps: [step] }] };
    await host.request("PUT", `/api/v1/pipelines/${name}`, JSON.stringify({ pipeline }));
  }
  const send = (service) => host.request("POST", "/hooks/events", { event: "deploy", service });
  const count = async (pipeline, status) =>
    (await host.request("GET", `/api/v1/runs?pipeline=${pipeline}&status=${status}`)).json.items.length;

  await Promise.all(Array.from({ length: 25 }, () => send("noisy")));
  await until(
    "the executor to fill",
    async () => (await count("noisy", "running")) === 9 && (await host.bus.steps.depthOf("default")) === 25,
  );
  await send("quiet");
  await until("the quiet run", async () => (await count("quiet", "succeeded")) === 1);
  expect(await count("noisy", "running")).toBe(9);
  writeFileSync(go, "");
  await until("the noisy runs", async () => (await count("noisy", "succeeded")) === 25);
  const lines = readFileSync(ledger, "utf8").trim().split("\n");
  expect([lines.length, new Set(lines).size]).toEqual([25, 25]);
});

test("a flood of requests holds up neither another pipeline's request nor its catching up", async () => {
  const { bus, stop } = await startTestBus();
  onTestFinished(stop);
  const request = (pipeline, at) =>
    bus.runInputs.send({
      v: 1,
      kind: "request",
      runId: deriveId(pipeline, String(at)),
      eventId: "e",
      pipeline,
      revision: 1,
      reason: String(at),
    });
  await Promise.all(Array.from({ length: 600 }, (_, at) => request("noisy", at)));
  await request("quiet", 0);
  const handled = [];
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  // The start of a flood looks like any traffic. The rest is stuck until the test lets it go.
  const handle = async ({ pipeline, reason }) => {
    if (Number(reason) >= 450) await released;
    handled.push(pipeline);
  };
  const worker = await bus.runInputs.work({ concurrency: 8, handle });
  await bus.runInputs.catchUp("quiet", new AbortController().signal);
  expect(handled).toContain("quiet");
  const own = bus.runInputs.catchUp("noisy", new AbortController().signal).then(() => handled.length);
  release();
  expect(await own).toBe(601);
  await worker.stop();
});
