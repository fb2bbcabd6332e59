import { postedEvents } from "@switchyard/events";
import { runIdFor } from "@switchyard/values";
import { afterEach, beforeEach, expect, test } from "vitest";
import { saveRun } from "../../../tests/sources/support/runs.ts";
import { startTestHost } from "../../../tests/support/index.ts";
import { api } from "../src/index.ts";

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeEach(async () => {
  host = await startTestHost({ services: [api] });
});
afterEach(() => host.stop());

const get = (path) => host.request("GET", `/api/v1/events${path}`);
const store = (name, on) => host.bus.pipelines.put(name, { yaml: JSON.stringify(on), on: JSON.stringify(on) });

async function add(text) {
  const [event] = postedEvents({ text });
  await host.bus.events.add(event);
  return event;
}

async function allPages(path) {
  const items = [];
  for (let cursor = ""; cursor !== null; ) {
    const { json } = await get(`${path}&cursor=${cursor}`);
    items.push(...json.items);
    cursor = json.next;
  }
  return items;
}

test("an event is read back with its numbers as written", async () => {
  const { id } = await add('{"event":"cost_spike","currentCost":1.20}');
  expect((await get(`/${id}`)).text).toContain('"trigger":{"currentCost":1.20,"event":"cost_spike"}');
  expect((await get(`/${id}?payload=true`)).json.payload.event).toBe("cost_spike");
  expect([(await get("/nothing")).status, (await get("/nothing/decisions")).status]).toEqual([404, 404]);
});

test("events are listed newest first, by page and by type", async () => {
  expect((await get("")).json).toEqual({ items: [], next: null });
  for (let at = 0; at < 620; at += 1) await add(JSON.stringify({ event: at % 100 === 0 ? "canary" : "deploy", at }));
  const order = async (query) => (await allPages(query)).map(({ trigger }) => trigger.at);
  expect(await order("?limit=250")).toEqual(Array.from({ length: 620 }, (_, at) => 619 - at));
  expect(await order("?limit=3&type=canary")).toEqual([600, 500, 400, 300, 200, 100, 0]);
  expect(await order("?type=canary")).toHaveLength(7);
  expect((await get("?cursor=x")).status).toBe(422);
});

test("decisions come once the dispatcher has answered, and explain by the revision in force then", async () => {
  await store("deaf", "push");
  await store("picky", { deploy: { services: "cart" } });
  await store("refused", "deploy");
  const { revision: storeRevision } = await store("runs", "deploy");
  const event = await add('{"event":"deploy","service":"pay"}');
  const decisions = async (query = "") => (await get(`/${event.id}/decisions${query}`)).json;
  const undecided = { items: [], next: null, decided: false };
  expect(await decisions("?pipeline=deaf")).toEqual(undecided);

  const matches = ["refused", "runs"].map((pipeline) => ({
    pipeline,
    revision: 1,
    runId: runIdFor(event.id, pipeline),
    reason: "yes",
  }));
  await host.bus.decisions.record(event.id, { v: 1, storeRevision, matches });
  expect([await decisions(), await decisions("?pipeline=runs")]).toEqual([undecided, undecided]);

  const runId = await saveRun(host.bus, event, "runs", "queued");
  await host.bus.runs.refuse(matches[0].runId, "skipped", "its if is false");
  await store("picky", "deploy");
  await host.bus.pipelines.delete("picky");
  await store("later", "deploy");
  expect(await allPages(`/${event.id}/decisions?limit=1`)).toMatchObject([
    { pipeline: "refused", outcome: "skipped", reason: "its if is false" },
    { pipeline: "runs", outcome: "started", runId },
    { pipeline: "picky", outcome: "skipped", reason: 'on deploy: services wants "cart", but service is "pay"' },
  ]);
  expect((await decisions("?pipeline=deaf")).items[0].reason).toMatch(/does not listen to deploy/);
  expect((await decisions("?pipeline=later")).items[0].reason).toMatch(/no such pipeline/);
});
