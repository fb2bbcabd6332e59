import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { httpClient, startTestHost, until } from "../../../tests/support/index.ts";
import { CheckTurns } from "../src/check-turns.ts";
import { api } from "../src/index.ts";

const SMALL = "pipeline: {on: push, stages: [{steps: [echo]}]}\n";
const LARGE = `${SMALL}#${"x".repeat(1_000_000)}\n`;
let host;
let tokens = 0;

beforeAll(async () => {
  host = await startTestHost({ services: [api] });
  await host.request("PUT", "/api/v1/pipelines/large", LARGE);
});
afterEach(() => vi.restoreAllMocks());
afterAll(() => host.stop());

async function viewer() {
  const { json } = await host.request("POST", "/api/v1/tokens", { name: `viewer-${tokens++}`, role: "viewer" });
  return httpClient(host.url, json.token);
}

test.each([
  ["POST", "/api/v1/validate", LARGE],
  ["POST", "/api/v1/pipelines/new/backtest", LARGE],
  ["GET", "/api/v1/pipelines/large", undefined],
])("%s %s: a token that rests has four large files wait, is refused more, and holds up no other", async (...call) => {
  const [noisy, quiet] = [await viewer(), await viewer()];
  let wake;
  vi.spyOn(CheckTurns.prototype, "rest").mockReturnValueOnce(new Promise((resolve) => (wake = resolve)));
  const send = () => noisy(...call.slice(0, 3));
  expect((await send()).status).toBe(200);

  const replies = [];
  const flood = Array.from({ length: 7 }, async () => replies.push(await send()));
  await until("three replies", () => replies.length >= 3);
  for (const other of [quiet, host.request]) expect((await other(...call.slice(0, 3))).status).toBe(200);
  expect(replies.map(({ status }) => status)).toEqual([429, 429, 429]);
  expect(replies[0].json.detail).toContain("its limit of 4 MiB");
  expect(replies[0].headers.get("retry-after")).toBe("5");

  wake();
  await Promise.all(flood);
  expect(replies.slice(3).map(({ status }) => status)).toEqual([200, 200, 200, 200]);
});

test("many small files at once all get the reply that an admin gets", async () => {
  const client = await viewer();
  const { text } = await host.request("POST", "/api/v1/validate", SMALL);
  const replies = await Promise.all(Array.from({ length: 50 }, () => client("POST", "/api/v1/validate", SMALL)));
  expect(new Set(replies.map((reply) => reply.text))).toEqual(new Set([text]));
});

test("a rest is at least three times the work, also after a backtest's slow event", async () => {
  const client = await viewer();
  const rest = vi.spyOn(CheckTurns.prototype, "rest").mockResolvedValue();
  // On this clock, each piece of work takes a second or more.
  let now = performance.now();
  vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  const hourly = "pipeline: {on: {schedule: {cron: 0 * * * *}}, stages: [{steps: [echo]}]}";
  const { json } = await client("POST", "/api/v1/pipelines/new/backtest?since=3h", hourly);
  expect(rest.mock.calls.map(([ms]) => ms >= 2999)).toEqual([true, true, true, true]);
  expect(json.ticks).toBe(3);
});
