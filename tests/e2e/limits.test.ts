import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { openUpkeep } from "@switchyard/bus";
import { afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_MASTER_KEY, TEST_TOKEN, until } from "../support/index.ts";

const MIB = 1024 * 1024;
const CAPPED = { NODE_OPTIONS: "--max-old-space-size=256" };
const cli = useBuiltCli();
let server;
let request;

const up = (name, limits) =>
  cli.up(
    ["--data-dir", name, "--config", cli.write(`${name}.yaml`, JSON.stringify({ limits, bus: { sync: false } }))],
    {
      env: { ...CAPPED, SWITCHYARD_TOKEN: TEST_TOKEN, SWITCHYARD_MASTER_KEY: TEST_MASTER_KEY },
    },
  );

beforeAll(async () => {
  server = await up("usual", {});
  request = httpClient(server.url, TEST_TOKEN);
});
afterEach(async () => expect((await request("GET", "/readyz")).status).toBe(200));

const many = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join("");
const steps = (list, more = "") => `pipeline: {${more} stages: [{steps: [${list}]}]}\n`;
const BOMB = `x0: &x0 [a, a]\n${many(40, (index) => `x${index + 1}: &x${index + 1} [*x${index}, *x${index}]\n`)}`;

test.each([
  ["too large", `"${"x".repeat(25 * MIB)}"`, 413, "the limit of 25 MiB"],
  ["too deep", "[".repeat(24 * MIB), 422, "the limit of 128 levels"],
  ["of tiny values", `[${"{},".repeat(8 * MIB)}0]`, 422, /the limit of \d+ keys and values/],
])("a body %s is refused", async (_, value, status, detail) => {
  const reply = await request("POST", "/hooks/events", `{"event": "cost_spike", "value": ${value}}`);
  expect(reply.status).toBe(status);
  expect(reply.json.detail).toMatch(detail);
});

test.each([
  ["too many bytes", "#".repeat(MIB + 1), "the limit of 1 MiB"],
  ["tiny values", `a: [${"1,".repeat(500_000)}]`, "the limit of 262144 values, marks and lines"],
  ["deep brackets", "[".repeat(MIB), "the limit of 100 levels"],
  ["deep lists", "- ".repeat(MIB / 2), "the limit of 100 levels"],
  ["stray brackets", "]\n".repeat(MIB / 2), "not valid YAML"],
  ["an alias bomb", BOMB, "the limit of 65536 values"],
  ["an alias bomb for Woodpecker", `--- # file: .woodpecker/a.yaml\n${BOMB}`, "the limit of 65536 values"],
  ["aliases of a long text", `a: &a ${"x".repeat(100_000)}\nb: [${"*a,".repeat(100)}]`, "the size limit"],
  ["aliases of expressions", steps(`&a "${"<+trigger.a>".repeat(300)}"${", *a".repeat(900)}`), "the limit of 65536"],
  ["many documents", "---\na: 1\n".repeat(1001), "the limit of 1000 documents"],
  ["too many steps", steps("a,".repeat(1001)), "the limit of 1000 steps"],
  ["far too many bad steps", steps("[],".repeat(5000)), "the limit of 1000 steps"],
  [
    "a large matrix",
    steps(`{run: a, strategy: {matrix: {${many(60, (n) => `k${n}: [1, 2],`)}}}}`),
    "the limit of 256 entries",
  ],
  [
    "a wide matrix",
    steps(`{run: a, strategy: {matrix: {${many(300, (n) => `k${n}: [1],`)}}}}`),
    "the limit of 256 variables",
  ],
  [
    "many schedules",
    steps("a", `on: {schedule: [${"{cron: 0 0 29 2 *},".repeat(3000)}]},`),
    "the limit of 5000 values",
  ],
  ["a long pattern", steps("a", `on: {push: {branches: "${"**a".repeat(400)}"}},`), "limited to 1024"],
  ["a deep expression", steps(`"echo <+${"(".repeat(500_000)}>"`), "the limit of 32"],
  ["a deep script", steps(`"${"$(".repeat(400_000)}<+trigger.a>"`), "deeper than 64 levels"],
  [
    "a regular expression that multiplies",
    steps(`"echo <+'a'.matches('(${"a?".repeat(400)}){1000}')>"`),
    "at most 10000 parts",
  ],
  ["many regular expressions", steps(`"echo ${many(3000, (n) => `<+'a'.matches('a{999}${n}')>`)}"`), "the size limit"],
  [
    "long defaults for large patterns",
    steps("a", `inputs: {${many(9, (n) => `i${n}: {pattern: ".*a.{900}b", default: ${"a".repeat(100_000)}},`)}},`),
    "patterns together are past the size limit",
  ],
  ["a deep substitution", `steps:\n- image: b\n  commands: ${"${A:-".repeat(50_000)}`, "deeper than 8 levels"],
])("a pipeline with %s is refused", async (_, text, message) => {
  const reply = await request("PUT", "/api/v1/pipelines/probe", text);
  expect([413, 422]).toContain(reply.status);
  expect(reply.text).toContain(message);
});

test("templates cannot multiply a pipeline without bound", async () => {
  const template = `template: {step: {run: echo ${"x".repeat(500_000)}}}`;
  expect((await request("PUT", "/api/v1/templates/long", template)).status).toBe(201);
  const reply = await request("PUT", "/api/v1/pipelines/probe", steps("{template: {uses: long}},".repeat(100)));
  expect(reply.json.detail).toContain("templates expand this file past the size limit");
});

async function runOf(client, name, text, fields = {}) {
  expect((await client("PUT", `/api/v1/pipelines/${name}`, text)).status).toBe(201);
  await client("POST", "/hooks/events", { event: "cost_spike", resource: name, ...fields });
  return until("the run's end", async () => {
    const [run] = (await client("GET", `/api/v1/runs?pipeline=${name}`)).json.items;
    return ["succeeded", "failed"].includes(run?.status) && (await client("GET", `/api/v1/runs/${run.id}`)).text;
  });
}
const hearing = (name, list) => steps(list, `on: {cost_spike: {resources: [${name}]}},`);

test.each([
  ["variable", '"echo <+trigger.text>"', { text: "x".repeat(129 * 1024) }, "the limit of 128 KiB"],
  ["outputs", '"yes A=b | head -c 70000 > $DRONE_OUTPUT"', {}, "the limit of 64 KiB"],
  [
    "matrix",
    '{run: "true", strategy: {matrix: {a: "<+trigger.list>"}}}',
    { list: [...Array(257).keys()] },
    "the limit of 256 entries",
  ],
  [
    "pattern",
    '"echo <+trigger.text.matches(trigger.pattern)>"',
    { text: "ab".repeat(MIB), pattern: ".*a.{900}[cd].*" },
    "too long for this regular expression",
  ],
  [
    "search",
    `"echo <+trigger.text.replaceAll('a*b|a', '')>"`,
    { text: "a".repeat(100_000) },
    "reads on past its matches",
  ],
  ["pieces", `"echo <+trigger.text.split(',')[0]>"`, { text: "ab,".repeat(2 * MIB) }, "the limit of 1000000 pieces"],
  [
    "steps",
    '{group: {steps: [a, b, c, d, e]}, strategy: {for: {iterations: "<+trigger.count>"}}}',
    { count: 201 },
    "the limit of 1000 steps",
  ],
])("a run past the limit for its %s fails, and names it", async (name, step, fields, reason) => {
  expect(await runOf(request, name, hearing(name, step), fields)).toContain(reason);
});

describe("retention", () => {
  test("the streams keep events for 7 days and runs for 30", () => {
    const store = join(cli.folder, "usual/bus");
    const streams = readdirSync(store, { recursive: true })
      .filter((path) => /streams\/[^/]+\/meta\.inf$/.test(path))
      .map((path) => JSON.parse(readFileSync(join(store, path), "utf8")));
    const days = Object.fromEntries(
      streams.map(({ name, max_age }) => [name.replace(/^.*?switchyard-/, ""), max_age / 86_400e9]),
    );
    expect(days).toMatchObject({ events: 7, decisions: 7, refusals: 7, "bodies-events": 7, pipelines: 0 });
    expect(days).toMatchObject({ runs: 30, logs: 30, attempts: 30, "bodies-runs": 30 });
  });

  test("old runs, logs, events and decisions go, and the API says so", async () => {
    const client = httpClient((await up("brief", {})).url, TEST_TOKEN);
    const get = (path, from = client) => from("GET", `/api/v1/${path}`);
    const large = { text: randomBytes(MIB).toString("hex") };
    const { id, eventId } = JSON.parse(await runOf(client, "old", hearing("old", "echo kept"), large));
    expect((await get(`runs/${id}/logs`)).text).toContain("kept");
    expect((await get("overview")).json.totals.succeeded).toBe(1);

    const natsUrl = readFileSync(join(cli.folder, "brief/nats-url"), "utf8").trim();
    const bus = await openUpkeep({ url: natsUrl, log: console });
    onTestFinished(bus.close);
    const held = async (names) =>
      (await bus.survey()).streams.filter(({ name, messages }) => names.includes(name) && messages > 0).length;
    const [ofRuns, ofEvents] = [
      ["runs", "logs", "attempts"],
      ["events", "decisions", "bodies-events"],
    ];
    expect([await held(ofRuns), await held(ofEvents)]).toEqual([3, 3]);
    // A replica that joins shortens it for all, so nothing had to happen in time.
    const shorten = (retention) =>
      cli.serve("api", natsUrl, ["--config", cli.write("shorter.yaml", JSON.stringify({ retention }))], CAPPED);

    const second = await shorten({ runs: "1s" });
    await until("the run to go", async () => (await held(ofRuns)) === 0);
    for (const path of [`runs/${id}`, `runs/${id}/logs`]) expect((await get(path)).status).toBe(404);
    expect((await get("runs")).json).toEqual({ items: [], next: null });
    // These two come from the index in the first replica's memory.
    expect((await get("overview")).json.totals.succeeded).toBe(0);
    expect((await get("pipelines/old")).json.lastRun).toBeUndefined();
    expect((await get(`events/${eventId}/decisions`, second.request)).json).toMatchObject({
      decided: true,
      items: [{ outcome: "started", reason: expect.stringContaining("its run is no longer kept") }],
    });

    await shorten({ runs: "1s", events: "1s" });
    await until("the event to go", async () => (await held(ofEvents)) === 0);
    for (const path of [`events/${eventId}`, `events/${eventId}/decisions`]) expect((await get(path)).status).toBe(404);
    expect((await get("events")).json).toEqual({ items: [], next: null });
    expect((await get("overview")).json.totals.events).toBe(0);
    expect((await get("pipelines/old")).status).toBe(200);
  });
});

describe("with lower limits", () => {
  let small;
  beforeAll(async () => {
    small = await up("small", { body: "1MiB", receive: "2s", stepTimeout: "1s" });
  });

  function open(text) {
    const socket = connect(Number(new URL(small.url).port), "127.0.0.1").on("error", () => {});
    const sender = { socket, heard: "" };
    socket.on("data", (bytes) => (sender.heard += bytes)).write(text);
    onTestFinished(() => socket.destroy());
    return sender;
  }
  const head = (bytes) =>
    `POST /hooks/events HTTP/1.1\r\nhost: a\r\nauthorization: Bearer ${TEST_TOKEN}\r\ncontent-length: ${bytes}\r\n\r\n`;

  test("slow senders are cut off, a step ends at the default timeout, and others are served", async () => {
    const client = httpClient(small.url, TEST_TOKEN);
    const slow = [open("POST /hooks/events HTTP/1.1\r\nx-slow: "), open(head(100_000))];
    const drip = setInterval(() => {
      for (const { socket } of slow) socket.write(" ");
    }, 100);
    onTestFinished(() => clearInterval(drip));
    expect(await runOf(client, "long", hearing("long", "sleep 600"))).toMatch(/time.* 1s/);
    await until("both to be closed", () => slow.every(({ socket }) => socket.closed));
    for (const { heard } of slow)
      expect(heard).toMatch(/^HTTP\/1.1 408 .*the limit of 2s for its headers and 2s in all/s);
  });

  test("unfinished large bodies cannot fill the memory, and their room comes back", async () => {
    const senders = Array.from({ length: 12 }, () => open(head(MIB) + " ".repeat(MIB - 1)));
    await until("a refusal", () => senders.some(({ heard }) => /^HTTP\/1.1 503 .*its limit of 4 MiB/s.test(heard)));
    for (const { socket } of senders) socket.destroy();
    const large = { event: "cost_spike", text: "x".repeat(MIB - 100) };
    const client = httpClient(small.url, TEST_TOKEN);
    await until("room", async () => (await client("POST", "/hooks/events", large)).status === 202);
  });
});
