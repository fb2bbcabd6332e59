import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Keyring, openUpkeep } from "@switchyard/bus";
import { createLog } from "@switchyard/service";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SERVICES } from "../../apps/cli/src/server/services.ts";
import { httpClient, scratchFolder, startTestHost, startTestNats, until } from "../support/index.ts";

// A backup that commit 113f4e3 made, and what its API answered then. Never make them anew with later code.
const stored = (name) => readFileSync(new URL(`released/0.1.0.${name}`, import.meta.url));
const MASTER_KEY = Buffer.from("a key for a test, and no secret.").toString("base64");
const VIEWER = "syt_dashboard_93b7d48f5cdecbed8fc9b168041f4b49e9382fceebd98297f67bd76d799ae5e0";
const [FAILED_RUN, WAITING_RUN] = ["6919fa230176eb1c0e203866", "1decf9d0d18307aa44b80e25"];
const [PUSH_TO_MAIN, PUSH_TO_WIP] = ["ac249297d2586c667bea01fe", "5128fc60d2125e9a0964db4c"];
/** Records keep their age, so these were stored for a century. */
const retention = { events: "36500d", runs: "36500d" };

const folder = scratchFolder();
let nats;
let host;

beforeAll(async () => {
  const file = join(folder.path, "backup");
  writeFileSync(file, gunzipSync(stored("backup.gz")));
  nats = await startTestNats();
  const upkeep = await openUpkeep({ url: nats.url, log: createLog("silent", "text") });
  await upkeep.restore(file, 1).finally(upkeep.close);
  const services = await Promise.all(["executor", "dispatcher", "matcher", "api"].map((name) => SERVICES[name]()));
  host = await startTestHost({ services, nats, config: { retention }, keyring: new Keyring(MASTER_KEY) });
});
afterAll(async () => {
  await host?.stop();
  await nats.stop();
  folder.remove();
});

async function api(method, path, body = undefined) {
  const { status, json, text } = await host.request(method, `/api/v1/${path}`, body);
  expect(status, text).toBeLessThan(300);
  return json ?? text;
}
const logOf = (runId) => api("GET", `runs/${runId}/logs?follow`);

test("every reply still holds all that the release gave", async () => {
  for (const [path, reply] of Object.entries(JSON.parse(String(stored("replies.json")))))
    expect({ reply: await api("GET", path) }, path).toMatchObject({ reply });
  expect((await httpClient(host.url, VIEWER)("GET", "/api/v1/whoami")).json.role).toBe("viewer");
});

test("a waiting run hears its timer and goes on, and a burst that was open ends in one run", async () => {
  // Its approval has timed out since, and its pipeline then asks a person.
  await until(
    "the timer",
    async () => (await api("GET", `runs/${WAITING_RUN}`)).waitingFor[0]?.kind === "intervention",
  );
  await api("POST", `runs/${WAITING_RUN}/approve`);
  expect(await logOf(WAITING_RUN)).toBe("packed\nshipped 1.4.0\n");
  const debounced = await until("the burst's end", async () => (await api("GET", "runs?pipeline=calm")).items[0]);
  expect([debounced.number, await logOf(debounced.id)]).toEqual([1, "up 35\n"]);
});

test("its events are searched, backtested and replayed, and its failed run is retried with its outputs and secret", async () => {
  expect((await api("GET", "events?q=branch=wip")).items).toMatchObject([{ id: PUSH_TO_WIP }]);
  const draft = (await api("GET", "pipelines/build")).yaml.replace("[main]", "[wip]");
  expect(await api("POST", "pipelines/build/backtest?since=2026-01-01", draft)).toMatchObject({ added: 1, removed: 1 });

  const retry = await api("POST", `runs/${FAILED_RUN}/retry`, { from: "failed" });
  expect([retry.number, await logOf(retry.id)]).toEqual([2, "1.2.3 mysql 12\n"]);

  const { id } = await api("POST", `events/${PUSH_TO_MAIN}/replay`, { pipeline: "build" });
  const replayed = await until("its run", async () => (await api("GET", `runs?event=${id}`)).items[0]);
  expect(await logOf(replayed.id)).toContain("hello ci\n");
});
