import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { BusUnavailableError, Keyring } from "@switchyard/bus";
import { parseJson } from "@switchyard/values";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { httpClient, startTestHost, startTestNats, testFolder, until } from "../../../tests/support/index.ts";
import { authenticate, createLog, defineService, parseConfig, parseRequest, startHost } from "../src/index.ts";

const idle = { stop: async () => {} };

const sample = defineService({
  name: "sample",
  configShape: {},
  async start({ http, bus, settings }) {
    http.get("/guarded", { onRequest: (request, reply) => authenticate({ bus, settings }, request, reply) }, () =>
      parseJson('{"version":1.20}'),
    );
    http.get(
      "/closed",
      { onRequest: (request, reply) => authenticate({ bus, settings: {} }, request, reply) },
      () => "never",
    );
    http.post("/colour", ({ body }) => parseRequest(z.strictObject({ colour: z.enum(["green", "red"]) }), body));
    http.get("/broken/:id", () => {
      throw new Error("password=hunter2");
    });
    http.get("/busy", () => {
      throw new BusUnavailableError("the bus is unavailable: timeout");
    });
    return idle;
  },
});

describe("a running host", () => {
  let host;
  beforeAll(async () => {
    host = await startTestHost({ services: [sample], limits: { bodyBytes: 1024 } });
  });
  afterAll(() => host.stop());

  test("a sender that is still writing when its 413 comes is not cut off", async () => {
    const socket = connect(Number(new URL(host.url).port), "127.0.0.1").on("error", () => {});
    let heard = "";
    socket.on("data", (bytes) => (heard += bytes));
    socket.write("POST /colour HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: 5000\r\n\r\n");
    await until("the refusal", () => heard.includes("413"));
    socket.write(`${"x".repeat(5000)}GET /healthz HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n`);
    await until("the connection's end", () => socket.closed);
    expect(heard).toContain("200 OK");
  });

  test("lets the right token in, and keeps a number's spelling in the reply", async () => {
    expect(await host.request("GET", "/guarded")).toMatchObject({ status: 200, text: '{"version":1.20}' });
  });

  test.each(["", "Bearer", "Bearer test-toke", "Bearer test-token2", "Basic test-token"])(
    "refuses the authorization %j",
    async (authorization) => {
      const reply = await host.request("GET", "/guarded", undefined, { authorization });
      expect([reply.status, reply.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
    },
  );

  test.each([
    ["GET", "/closed", undefined, 401, "this server has no SWITCHYARD_TOKEN"],
    ["GET", "/nowhere?token=x", undefined, 404, "there is no route GET /nowhere"],
    ["GET", "/broken/%zz", undefined, 400, "not a valid url"],
    ["GET", "/broken/1", undefined, 500, "the server failed; its log has the cause"],
    ["GET", "/busy", undefined, 503, "the bus is unavailable"],
    ["POST", "/colour", { colour: "x".repeat(2000) }, 413, "the limit of 1 KiB"],
    ["POST", "/colour", { colour: "gren" }, 422, 'colour: is not a known choice; did you mean "green"?'],
    ["POST", "/colour", { colour: "red", color: 1 }, 422, 'unknown key "color"; did you mean "colour"?'],
  ])("answers %s %s with a problem", async (method, path, body, status, detail) => {
    const reply = await host.request(method, path, body);
    expect(reply.headers.get("content-type")).toContain("application/problem+json");
    expect(reply.json).toMatchObject({ status, detail: expect.stringContaining(detail) });
  });

  test("labels request metrics by route, never by path", async () => {
    await host.request("GET", "/broken/some-id");
    const { text } = await host.request("GET", "/metrics");
    expect(text).toContain('route="/broken/:id",status="500"');
    expect(text).toContain("switchyard_bus_connected 1");
    expect(text).not.toContain("some-id");
  });

  test("is alive but not ready while the bus is away", async () => {
    await host.nats.halt();
    await until("not ready", async () => (await host.request("GET", "/readyz")).status === 503);
    expect((await host.request("GET", "/healthz")).status).toBe(200);
    await host.nats.resume();
    await until("ready", async () => (await host.request("GET", "/readyz")).status === 200);
  });
});

test("a host that starts before the bus answers 503 until the bus appears", async () => {
  const nats = await startTestNats();
  await nats.halt();
  const host = await startHost({
    config: parseConfig({ file: "", text: "", env: {} }, [sample]),
    settings: { adminToken: "t" },
    natsUrl: nats.url,
    keyring: new Keyring(undefined),
    listen: { host: "127.0.0.1", port: 0 },
    log: createLog("silent", "json"),
  });
  onTestFinished(() => host.stop().finally(nats.stop));
  const request = httpClient(`http://127.0.0.1:${host.port}`, "t");
  const statuses = () =>
    Promise.all(["/healthz", "/readyz", "/guarded"].map(async (path) => (await request("GET", path)).status));
  expect(await statuses()).toEqual([200, 503, 503]);
  await nats.resume();
  await host.ready;
  expect(await statuses()).toEqual([200, 200, 200]);
});

test("a service that cannot start ends the host, after those before it have stopped", async () => {
  let stopped = false;
  const first = { name: "first", configShape: {}, start: async () => ({ stop: async () => (stopped = true) }) };
  const second = { name: "second", configShape: {}, start: () => Promise.reject(new Error("no cluster")) };
  await expect(startTestHost({ services: [first, second] })).rejects.toThrow("no cluster");
  expect(stopped).toBe(true);
});

test("a shutdown finishes the request in hand", async () => {
  let answer;
  const slow = defineService({
    name: "slow",
    configShape: {},
    async start({ http }) {
      http.get("/slow", () => new Promise((resolve) => (answer = resolve)));
      return { stop: async () => answer("done") };
    },
  });
  const host = await startTestHost({ services: [slow] });
  const reply = host.request("GET", "/slow");
  await until("the request", () => answer);
  await host.stop();
  expect((await reply).text).toBe("done");
});

test("a process of executors alone leaves the streams' settings as they are, and any other applies its own", async () => {
  const dataDir = testFolder();
  const nats = await startTestNats({ dataDir });
  onTestFinished(nats.stop);
  async function daysOfLogsAfter(name, config) {
    const service = defineService({ name, configShape: {}, start: async () => idle });
    await (await startTestHost({ services: [service], config, nats })).stop();
    const meta = readdirSync(dataDir, { recursive: true }).find((path) => path.endsWith("switchyard-logs/meta.inf"));
    return JSON.parse(readFileSync(join(dataDir, meta), "utf8")).max_age / 86_400e9;
  }
  expect(await daysOfLogsAfter("api", { retention: { runs: "90d" } })).toBe(90);
  expect(await daysOfLogsAfter("executor", {})).toBe(90);
  expect(await daysOfLogsAfter("api", {})).toBe(30);
});
