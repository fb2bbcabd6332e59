import { once } from "node:events";
import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { expect, onTestFinished, test, vi } from "vitest";
import { startTestBus, until } from "../../../tests/support/index.ts";
import { BusUnavailableError, DEFAULT_STORAGE, TransientError } from "../src/index.ts";

async function start(storage) {
  const started = await startTestBus(storage);
  onTestFinished(started.stop);
  async function work(handle, options) {
    const worker = await started.bus.runInputs.work({ concurrency: 4, handle, ...options });
    onTestFinished(worker.stop);
    return worker;
  }
  const send = (runId) => started.bus.runInputs.send({ v: 1, kind: "cancel", runId, by: "test" });
  const drained = () => until("an empty queue", async () => (await started.bus.runInputs.depth()) === 0);
  return { ...started, work, send, drained };
}

test("workers share the messages, each handled once and within the concurrency", async () => {
  const { work, send, drained } = await start();
  const seen = [];
  let [active, mostActive] = [0, 0];
  async function handle({ runId }) {
    mostActive = Math.max(mostActive, ++active);
    await new Promise((resolve) => setTimeout(resolve, 2));
    seen.push(runId);
    active--;
  }
  await Promise.all([work(handle), work(handle)]);
  const ids = Array.from({ length: 100 }, (_, at) => `run${at}`);
  await Promise.all(ids.map(send));
  await drained();
  expect(seen.toSorted()).toEqual(ids.toSorted());
  expect(mostActive).toBeLessThanOrEqual(8);
});

test("a message that keeps failing goes to the dead letters and holds up no other", async () => {
  const { work, send, drained, nats } = await start();
  const [handled, givenUp] = [[], []];
  const giveUp = async ({ runId }) => givenUp.push(runId);
  await work(async ({ runId }) => (runId === "poison" ? Promise.reject(new Error("no good")) : handled.push(runId)), {
    giveUp,
    concurrency: 1,
  });
  await send("poison");
  await send("fine");
  await drained();
  expect({ handled, givenUp }).toEqual({ handled: ["fine"], givenUp: ["poison"] });
  const { host, username: user, password: pass } = new URL(nats.url);
  const raw = await connect({ servers: host, user, pass });
  onTestFinished(() => raw.close());
  const letter = await (await jetstreamManager(raw)).streams.getMessage("switchyard-dead-letters", { seq: 1 });
  expect(letter.json()).toMatchObject({ stream: "switchyard-run-updates", error: "no good" });
});

test("the dead letter of a message that fails its schema says which field is wrong", async () => {
  const { bus, work } = await start();
  await work(async () => {});
  await bus.runInputs.send({ v: 1, kind: "cancel", runId: "run", by: 7 });
  const { error } = await until("the letter", async () => (await bus.deadLetters.page({ limit: 1 })).items[0]);
  expect(error).toMatch(/^✖ .*expected string.*\n {2}→ at by$/);
});

test("many handlers can wait for the stop without a warning, which would break the JSON log", async () => {
  const { work, send } = await start();
  const warn = vi.spyOn(process, "emitWarning");
  onTestFinished(() => warn.mockRestore());
  let waiting = 0;
  const worker = await work((_input, { stopping }) => Promise.all([once(stopping, "abort"), waiting++]), {
    concurrency: 20,
  });
  await Promise.all(Array.from({ length: 20 }, (_, at) => send(`run${at}`)));
  await until("the handlers", () => waiting === 20);
  await worker.stop();
  expect(warn).not.toHaveBeenCalled();
});

test("a passing fault is tried again, and a stopped worker's message goes to another", async () => {
  const { work, send, drained } = await start();
  const deliveries = [];
  const first = await work(async (_input, { redelivered, stopping }) => {
    if (deliveries.push(redelivered) === 1) throw new TransientError("not now");
    await new Promise((_resolve, reject) => stopping.addEventListener("abort", reject));
  });
  await send("one");
  await until("the second try", () => deliveries.length === 2);
  await first.stop();
  await work(async () => deliveries.push("other"));
  await drained();
  expect(deliveries).toEqual([false, true, "other"]);
});

test("a full queue refuses new work and keeps what it accepted", async () => {
  const { bus, send } = await start({ ...DEFAULT_STORAGE, maxQueuedMessages: 2 });
  await send("one");
  await send("two");
  await expect(send("three")).rejects.toThrow(BusUnavailableError);
  expect(await bus.runInputs.depth()).toBe(2);
});

test("timers fire no sooner than set, also one set in the past or that falls due while NATS is down", async () => {
  const { bus, nats, work } = await start();
  const fired = new Map();
  await work(async ({ runId }) => fired.set(runId, Date.now()));
  const at = Date.now() + 700;
  await bus.runInputs.wakeAt("past", at - 60_000);
  await bus.runInputs.wakeAt("soon", at);
  await until("two timers", () => fired.size === 2);
  expect(fired.get("soon")).toBeGreaterThanOrEqual(at);

  const later = Date.now() + 500;
  await bus.runInputs.wakeAt("outage", later);
  await nats.halt("SIGKILL");
  await until("its time", () => Date.now() > later);
  await nats.resume();
  await until("the third timer", () => fired.has("outage"));
});
