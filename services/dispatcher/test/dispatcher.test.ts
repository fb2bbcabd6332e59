import { BusUnavailableError } from "@switchyard/bus";
import { manualEvent } from "@switchyard/events";
import { runIdFor } from "@switchyard/values";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { startTestHost, until } from "../../../tests/support/index.ts";
import { dispatcher } from "../src/index.ts";
import { oneStage, step } from "./simulator.ts";

let host;
let taker;
const tasks = [];

beforeAll(async () => {
  host = await startTestHost({ services: [dispatcher] });
  const { steps } = host.bus;
  await steps.pools.announce({ name: "default", platforms: [], labels: [], onlyLabelled: false });
  taker = await steps.queuesOf("default").tasks.work({
    concurrency: 8,
    handle: async (sealed) => void tasks.push({ ...steps.openTask(sealed), sealed }),
  });
});
afterAll(async () => {
  await taker.stop();
  await host.stop();
});

async function request(name, pipeline, deliveryId = "1") {
  const { bus } = host;
  const { revision } = await bus.pipelines.put(name, { yaml: JSON.stringify({ pipeline }) });
  const event = manualEvent({
    pipeline: name,
    inputs: {},
    deliveryId: name + deliveryId,
    receivedAt: new Date().toISOString(),
  });
  await bus.events.add(event);
  const runId = runIdFor(event.id, name);
  await bus.runInputs.send({
    v: 1,
    kind: "request",
    runId,
    eventId: event.id,
    pipeline: name,
    revision,
    reason: "a test",
  });
  return runId;
}

const taskOf = (id, name) => until(`step ${name}`, () => tasks.find((task) => task.runId === id && task.name === name));
const succeed = ({ runId, stepKey, attempt }) =>
  host.bus.runInputs.send({
    v: 1,
    kind: "step-finished",
    runId,
    stepKey,
    attempt,
    result: { outcome: "succeeded", exitCode: 0 },
    hasOutputs: false,
    hasSecretOutputs: false,
  });
const ended = (id) =>
  until("the run's end", async () => {
    const run = (await host.bus.runs.get(id).catch(() => undefined))?.value;
    return run?.endedAt && run;
  });

test("a failure between saving and publishing loses no step", async () => {
  const send = vi.spyOn(host.bus.steps, "sendTask").mockRejectedValueOnce(new BusUnavailableError("gone"));
  onTestFinished(() => send.mockRestore());
  const id = await request("crash", oneStage([step("a")]));
  await succeed(await taskOf(id, "a"));
  expect([(await ended(id)).status, send.mock.calls.length]).toEqual(["succeeded", 2]);
});

test("a run keeps the pipeline and the templates that it started with", async () => {
  const template = (text) => ({ yaml: `template: { step: echo ${text} }` });
  await host.bus.templates.put("say", template("old"));
  const id = await request("pinned", oneStage([step("a"), { name: "b", template: { uses: "say" } }]));
  const first = await taskOf(id, "a");
  await host.bus.templates.put("say", template("new"));
  await host.bus.pipelines.delete("pinned");
  await succeed(first);
  expect((await taskOf(id, "b")).action.script.text).toBe("echo old\n");
});

test("a secret crosses the bus only sealed, and a missing one fails its step by name", async () => {
  await host.bus.secrets.put("key", { open: {}, hidden: { value: "hunter2" }, only: {} });
  const id = await request(
    "secrets",
    oneStage([step("a", { env: { K: "${{ secrets.key }}" } }), step("b", { env: { K: "${{ secrets.absent }}" } })]),
  );
  const task = await taskOf(id, "a");
  expect(task.env.at(-1)).toEqual({ name: "K", value: "hunter2", secret: true });
  expect(Buffer.from(task.sealed.sealed.split(".")[2], "base64").includes("hunter2")).toBe(false);
  await succeed(task);
  expect((await ended(id)).reason).toContain('the secret "absent" is not stored');
});

test("a template that has become unfit fails the run with the cause", async () => {
  await host.bus.templates.put("whole", { yaml: "template: { stage: { steps: [a] } }" });
  const id = await request("unfit", oneStage([{ template: { uses: "whole" } }]));
  expect(await ended(id)).toMatchObject({ status: "failed", reason: expect.stringContaining("holds no step") });
});

test("two replicas share wide runs without losing a result or repeating a number", async () => {
  const second = await startTestHost({ services: [dispatcher], nats: host.nats });
  onTestFinished(second.stop);
  const pipeline = oneStage([step("t", { strategy: { for: { iterations: 20 } } })]);
  const ids = await Promise.all([1, 2, 3, 4, 5].map((each) => request("wide", pipeline, String(each))));
  const mine = () => tasks.filter(({ runId }) => ids.includes(runId));
  await until("every task", () => mine().length >= 100);
  await Promise.all(mine().map(succeed));
  const runs = await Promise.all(ids.map(ended));
  expect(runs.map(({ reason }) => reason)).toEqual(Array(5).fill("20 steps succeeded"));
  expect([new Set(runs.map(({ number }) => number)).size, mine().length]).toEqual([5, 100]);
});

test("a timer outlives a restart of the bus", async () => {
  const wake = vi.spyOn(host.bus.runInputs, "wakeAt");
  onTestFinished(() => wake.mockRestore());
  const id = await request("timer", oneStage([step("a", { timeout: "2s" })]));
  await until("the timer", () => wake.mock.settledResults.some(({ type }) => type === "fulfilled"));
  await host.nats.halt();
  await host.nats.resume();
  expect((await ended(id)).reason).toContain("timed out after 2s");
});
