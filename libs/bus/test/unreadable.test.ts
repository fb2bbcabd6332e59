import { connect } from "@nats-io/transport-node";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startTestBus } from "../../../tests/support/index.ts";

let started;
let bus;
let raw;
beforeAll(async () => {
  started = await startTestBus();
  bus = started.bus;
  const { host: servers, username: user, password: pass } = new URL(started.nats.url);
  raw = await connect({ servers, user, pass });
});
afterAll(async () => {
  await raw.close();
  await started.stop();
});

async function spoil(subject) {
  expect((await raw.request(subject, "not JSON", { timeout: 10_000 })).json()).toHaveProperty("seq");
}

function viewOf(store) {
  const view = new Map();
  const follower = store.follow((name, value) => (value ? view.set(name, value) : view.delete(name)));
  onTestFinished(() => follower.stop());
  return () => follower.catchUp().then(() => [...view.keys()].sort());
}

test("an unreadable document counts as deleted, for old and new followers alike, until it is stored again", async () => {
  const { pipelines } = bus;
  const early = viewOf(pipelines);
  await pipelines.put("spoilt", { yaml: "one" });
  expect(await early()).toEqual(["spoilt"]);
  await spoil("switchyard.pipelines.spoilt");
  await spoil("switchyard.pipelines.not.a+name");
  const later = await pipelines.put("later", { yaml: "two" });
  expect([await early(), await viewOf(pipelines)()]).toEqual([["later"], ["later"]]);
  expect(await pipelines.get("spoilt")).toBeUndefined();
  expect((await pipelines.namesEverUsed()).sort()).toEqual(["later", "spoilt"]);

  expect(await pipelines.put("spoilt", { yaml: "three" })).toMatchObject({ created: true });
  expect(await early()).toEqual(["later", "spoilt"]);
  expect(await pipelines.asOf("spoilt", later.revision)).toBeUndefined();
});

test("an unreadable repository holds up no reader, and can be written over", async () => {
  const { repositories } = bus;
  await spoil("$KV.switchyard-repositories.spoilt");
  expect([await viewOf(repositories)(), await repositories.all()]).toEqual([[], []]);
  expect(await repositories.save("spoilt", undefined, (await repositories.get("spoilt")).revision)).toBe(true);
});

test("an unreadable pool hides no other", async () => {
  await bus.steps.pools.announce({ name: "sound", platforms: [], labels: [], onlyLabelled: false });
  await spoil("$KV.switchyard-pools.spoilt");
  expect(await bus.steps.pools.list()).toMatchObject([{ name: "sound" }]);
});
