import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { deliver as deliverHook, gitHubBodies, SECRET, ZERO } from "../sources/support/payloads.ts";
import { useBuiltCli } from "../support/built-cli.ts";
import { startTestNats, until } from "../support/index.ts";
import { deliver, expectEachRanOnce, ledgerPipeline } from "../support/ledger.ts";

const MIB = 1024 * 1024;
const cli = useBuiltCli();
const ledger = join(cli.folder, "ledger");
const delivered = [];
let nats;
let server;

beforeAll(async () => {
  nats = await startTestNats({ sync: true });
  const config = cli.write("gitea.yaml", `sources: { gitea: { type: gitea, secret: "${SECRET}" } }`);
  server = await cli.serve("ingest,matcher,dispatcher,executor,api", nats.url, ["--config", config]);
  expect((await server.request("PUT", "/api/v1/pipelines/ledger", ledgerPipeline(ledger, 0.5))).status).toBe(201);
});
afterAll(async () => {
  await server?.stop();
  await nats.stop();
});

test("while the bus is down a sender gets 503, and its resends start one run", async () => {
  await nats.halt();
  const body = { event: "pipeline_failed", executionId: "outage" };
  const refused = await server.request("POST", "/hooks/events", body, { "idempotency-key": "outage" });
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "1"]);
  await nats.resume();
  const [first, second] = [await deliver([server], "outage"), await deliver([server], "outage")];
  expect(second).toEqual({ ...first, duplicate: true });
  delivered.push("outage");
  await expectEachRanOnce(server, ledger, delivered);
});

test("a bus that is frozen gives 503 too", async () => {
  process.kill(nats.pid(), "SIGSTOP");
  const refused = await server
    .request(
      "POST",
      "/hooks/events",
      { event: "pipeline_failed", executionId: "frozen" },
      { "idempotency-key": "frozen" },
    )
    .finally(() => process.kill(nats.pid(), "SIGCONT"));
  expect(refused.status).toBe(503);
  await deliver([server], "frozen");
  delivered.push("frozen");
  await expectEachRanOnce(server, ledger, delivered);
});

test("when NATS is killed during runs, every consumer resumes unaided and nothing accepted is lost", async () => {
  const ids = ["a", "b", "c", "d", "e", "f"];
  for (const id of ids.slice(0, 4)) await deliver([server], id);
  await nats.halt("SIGKILL");
  await nats.resume();
  for (const id of ids.slice(4)) await deliver([server], id);
  delivered.push(...ids);
  await expectEachRanOnce(server, ledger, delivered);
});

test("a body of 25 MiB starts its run, and one byte more gives 413", async () => {
  const yaml = "pipeline:\n  on: deploy\n  stages:\n    - steps: [echo end=<+trigger.payload.last>]";
  await server.request("PUT", "/api/v1/pipelines/large", yaml);
  const [head, tail] = ['{"event":"deploy","filler":"', '","last":"here"}'];
  const filler = randomBytes(19 * MIB).toString("base64");
  const bodyOf = (bytes) => head + filler.slice(0, bytes - head.length - tail.length) + tail;
  const post = (bytes) =>
    server.request("POST", "/hooks/events", bodyOf(bytes), {
      "content-type": "application/json",
      "idempotency-key": `${bytes}`,
    });

  // On a starved machine the bus can miss its deadline, and a sender then tries again.
  await until("202", async () => (await post(25 * MIB)).status === 202);
  const run = await until(
    "the run",
    async () => (await server.request("GET", "/api/v1/runs?pipeline=large")).json.items[0],
  );
  expect((await server.request("GET", `/api/v1/runs/${run.id}/logs?follow`)).text).toBe("end=here\n");
  expect((await post(25 * MIB + 1)).json).toMatchObject({ status: 413, detail: expect.stringContaining("25 MiB") });
});

test("the two hooks that Gitea sends for one tag start one run of each pipeline", async () => {
  const native = (on) => `pipeline:\n  on: ${on}\n  clone: false\n  stages:\n    - steps: ["true"]`;
  const woodpecker = "when: { event: tag }\nskip_clone: true\nsteps:\n  one: { image: alpine, commands: [pwd] }";
  const pipelines = {
    "any-push": native("push"),
    created: native("create"),
    tagged: native("{ push: { tags: [v*] } }"),
    "woodpecker?dialect=woodpecker": woodpecker,
  };
  for (const [name, yaml] of Object.entries(pipelines)) {
    expect((await server.request("PUT", `/api/v1/pipelines/${name}`, yaml)).status).toBe(201);
  }
  const bodies = gitHubBodies();
  const hooks = { create: bodies.ref("v1", "tag"), push: bodies.push({ ref: "refs/tags/v1", before: ZERO }) };
  const started = [];
  for (const [kind, body] of Object.entries(hooks)) {
    for (const { id } of (await deliverHook(server.request, "gitea", kind, body)).json.events) {
      const path = `/api/v1/events/${id}/decisions`;
      await until("the decisions", async () => (await server.request("GET", path)).json.items.length > 0);
      started.push(...(await server.request("GET", `/api/v1/runs?event=${id}`)).json.items);
    }
  }
  expect(started.map(({ pipeline }) => pipeline).sort()).toEqual(["any-push", "created", "tagged", "woodpecker"]);
});

test("SIGTERM ends the process with 0, and all that it logged is JSON", async () => {
  const { code, stderr } = await server.stop();
  expect(code).toBe(0);
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg),
  ).toContain("stopping");
});
