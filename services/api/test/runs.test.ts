import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startTestHost, TEST_TOKEN } from "../../../tests/support/index.ts";
import { api } from "../src/index.ts";
import { sampleRun, step } from "./sample-run.ts";

let host;
beforeAll(async () => {
  host = await startTestHost({ services: [api] });
});
afterAll(() => host.stop());

const get = (path) => host.request("GET", `/api/v1/${path}`);
async function save(run) {
  await host.bus.runs.save(run, (await host.bus.runs.get(run.id))?.revision ?? 0);
  return run;
}

test("a list has every run saved before it, newest first, in pages", async () => {
  for (const number of [2, 1, 3]) await save(sampleRun(`listed${number}`, { pipeline: "listed", number }));
  const failed = await save(sampleRun("listed1", { pipeline: "listed", status: "failed" }));
  const first = (await get("runs?pipeline=listed&limit=2")).json;
  const second = (await get(`runs?pipeline=listed&limit=2&cursor=${first.next}`)).json;
  expect([first, second].map(({ items }) => items.map(({ number }) => number))).toEqual([[3, 2], [1]]);
  expect(second.next).toBeNull();
  for (const query of ["pipeline=listed&event=&status=failed", `event=${failed.eventId}`]) {
    expect((await get(`runs?${query}`)).json.items).toMatchObject([{ id: failed.id }]);
  }
});

test.each([
  ["runs?status=faild", 422, 'did you mean "failed"?'],
  ["runs?pipline=a", 422, 'did you mean "pipeline"?'],
  ["runs?limit=0", 422, "from 1 to 500"],
  ["runs/a.b.%3E", 404, 'there is no run "a.b.>"'],
])("GET %s gives %i", async (path, status, detail) => {
  expect((await get(path)).json).toMatchObject({ status, detail: expect.stringContaining(detail) });
});

describe("decisions", () => {
  const gated = (name, kind) => step(name, { status: "waiting", gate: { id: `gate-${name}`, kind, message: "Go?" } });
  const steps = [gated("qa", "approval"), gated("flaky", "intervention")];

  test("go to the gate that is meant, and the reply shows their effect", async () => {
    const run = await save(sampleRun("gates", { status: "waiting" }, steps));
    expect((await get(`runs/${run.id}`)).json.waitingFor[0]).toEqual({
      step: "qa",
      stage: "ci",
      key: "s-qa",
      kind: "approval",
      message: "Go?",
    });
    const inputs = [];
    const worker = await host.bus.runInputs.work({
      concurrency: 1,
      async handle(input) {
        inputs.push(input);
        await save(
          sampleRun(
            "gates",
            {},
            steps.filter(({ gate }) => inputs.every((each) => each.gate !== gate.id)),
          ),
        );
      },
    });
    onTestFinished(worker.stop);
    const post = (verdict, body) => host.request("POST", `/api/v1/runs/${run.id}/${verdict}`, body);
    expect((await post("approve")).json).toMatchObject({
      status: 409,
      detail: expect.stringContaining('"qa" (s-qa), "flaky"'),
    });
    expect((await post("retry", { step: "qa" })).status).toBe(409);
    expect(await post("retry")).toMatchObject({ status: 202, json: { waitingFor: [{ step: "qa" }] } });
    await post("reject", { comment: "not today" });
    expect((await post("approve")).json.detail).toBe("nothing in this run waits for a decision");
    expect(inputs).toMatchObject([
      { kind: "decide", verdict: "retry", gate: "gate-flaky", by: "admin" },
      { kind: "decide", verdict: "reject", gate: "gate-qa", comment: "not today" },
    ]);
  });

  test.each(["cancel", "approve"])("%s of an ended run gives 409", async (action) => {
    const { id } = await save(sampleRun(`ended-${action}`, { status: "failed" }));
    expect((await host.request("POST", `/api/v1/runs/${id}/${action}`)).status).toBe(409);
  });
});

describe("logs", () => {
  async function print(run, name, ...texts) {
    const id = { runId: run.id, stepKey: `s-${name}`, attempt: 1 };
    const parts = texts.map((text) => ({ at: 0, bytes: Buffer.from(text, "latin1") }));
    await host.bus.logs.append(id, { parts, position: "" }, (await host.bus.logs.lastChunk(id))?.revision ?? 0);
  }
  const open = (server, path) =>
    fetch(`${server.url}/api/v1/${path}`, { headers: { authorization: `Bearer ${TEST_TOKEN}` } });

  test("come as bytes, with times, by step, or as records that a reader can resume from", async () => {
    const run = await save(sampleRun("logs", { status: "succeeded" }, [step("build"), step("test")]));
    await print(run, "build", "one\n\xff\n");
    await print(run, "test", "three\n");
    const bytes = async (query) =>
      Buffer.from(await (await open(host, `runs/${run.id}/logs?${query}`)).arrayBuffer()).toString("latin1");
    expect(await bytes("")).toBe("one\n\xff\nthree\n");
    expect(await bytes("step=build&times")).toBe("1970-01-01T00:00:00.000Z one\n1970-01-01T00:00:00.000Z \xff\n");
    const first = JSON.parse((await bytes("format=json")).split("\n")[0]);
    expect(first).toMatchObject({ step: "build", stage: "ci", attempt: 1 });
    expect(await bytes(`after=${first.cursor}`)).toBe("three\n");
    expect(await bytes("step=biuld")).toContain('did you mean \\"build\\"?');
  });

  test("followed, they answer before the first line and end with the run", async () => {
    const run = await save(sampleRun("followed"));
    const reply = await open(host, `runs/${run.id}/logs?follow`);
    expect(reply.headers.get("content-type")).toBe("text/plain; charset=utf-8");
    await print(run, "build", "late\n");
    await save({ ...run, status: "succeeded" });
    expect(await reply.text()).toBe("late\n");
  });

  test("a server that stops cuts a followed log, so that it cannot pass for whole", async () => {
    const other = await startTestHost({ services: [api], nats: host.nats });
    const reply = await open(other, `runs/${(await save(sampleRun("cut"))).id}/logs?follow`);
    await Promise.all([expect(reply.text()).rejects.toThrow(), other.stop()]);
  });
});
