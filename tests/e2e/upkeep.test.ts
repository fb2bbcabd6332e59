import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { newMasterKey } from "@switchyard/bus";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, startTestNats, TEST_MASTER_KEY, TEST_TOKEN, until } from "../support/index.ts";

const cli = useBuiltCli();
const env = { SWITCHYARD_TOKEN: TEST_TOKEN, SWITCHYARD_MASTER_KEY: TEST_MASTER_KEY };
const steps = (...list) => JSON.stringify({ pipeline: { stages: [{ steps: list }] } });
const CONFIG = "sources:\n  hub: { type: github, secret: a-long-enough-secret, connector: absent }\n";
const ids = {};
let original;
let before;

const clientOf =
  ({ url }) =>
  (method, path, body) =>
    httpClient(url, TEST_TOKEN)(method, `/api/v1/${path}`, body);
const reaches = (api, id, status) =>
  until(`${id} to be ${status}`, async () => (await api("GET", `runs/${id}`)).json.status === status);

/** A restore cancels the last run of a pipeline if it had steps under way. */
const LAST_STATUS = /("lastRun":\{[^}]*"status":)"\w+"/g;
const contentOf = (api) =>
  Promise.all(
    [
      "pipelines",
      "pipelines/uses-key",
      "secrets",
      `runs/${ids.done}`,
      `runs/${ids.done}/logs`,
      `events/${ids.large}?payload=true`,
    ].map(async (path) => (await api("GET", path)).text.replace(LAST_STATUS, "$1")),
  );

beforeAll(async () => {
  original = await cli.up(["--data-dir", "original"], { env });
  const api = clientOf(original);
  await api("PUT", "secrets/key", { value: "twelve chars" });
  await api("PUT", "pipelines/uses-key", steps("echo an earlier revision"));
  await api("PUT", "pipelines/uses-key", steps(`printf %s "<+secrets.getValue('key')>" | wc -c`));
  await api("PUT", "pipelines/gated", steps({ approval: { uses: "harness" } }, "echo shipped"));
  await api("PUT", "pipelines/long", steps("sleep 600"));
  for (const [key, pipeline, status] of [
    ["done", "uses-key", "succeeded"],
    ["gated", "gated", "waiting"],
    ["long", "long", "running"],
  ]) {
    ids[key] = (await api("POST", `pipelines/${pipeline}/runs`)).json.id;
    await reaches(api, ids[key], status);
  }
  const large = { event: "deploy", filler: randomBytes(2 * 1024 * 1024).toString("base64") };
  ids.large = (await httpClient(original.url, TEST_TOKEN)("POST", "/hooks/events", large)).json.events[0].id;
  await until("its decision", async () => (await api("GET", `events/${ids.large}`)).json.matched);
  before = await contentOf(api);
  expect(await cli.run(["backup", "all.backup", "--data-dir", "original"])).toMatchObject({ code: 0 });
});

test("doctor passes a sound server, and names a wrong key and a missing connector", async () => {
  const doctor = async (args, env) => {
    const { code, stdout } = await cli.run(["doctor", "--data-dir", "original", "--json", ...args], { env });
    return [
      code,
      JSON.parse(stdout)
        .items.filter(({ status }) => status !== "ok")
        .map(({ check }) => check),
    ];
  };
  expect(await doctor([], env)).toEqual([0, []]);
  const config = cli.write("sources.yaml", CONFIG);
  expect(await doctor(["--config", config], { SWITCHYARD_MASTER_KEY: newMasterKey() })).toEqual([
    1,
    ["master key", "source hub"],
  ]);
});

test("doctor warns of a bus that is past bus.maxSize", async () => {
  const config = cli.write("small.yaml", "bus: { maxSize: 1KiB }");
  const { stdout } = await cli.run(["doctor", "--data-dir", "original", "--config", config], { env });
  expect(stdout).toMatch(/bus storage +warning .* used of 1 KiB; add room/);
});

test.each(["doctor", "backup local.backup", "restore all.backup --replace"])(
  "kubectl switchyard %s does not take this machine's bus for the cluster's",
  async (line) => {
    const asPlugin = { SWITCHYARD_KUBECTL: "1", SWITCHYARD_DATA_DIR: "original" };
    expect(await cli.run([...line.split(" "), "-n", "ci"], { env: asPlugin })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("the plugin does not reach"),
    });
  },
);

test("doctor names a bus that is away, and a service that is missing", async () => {
  const nats = await startTestNats();
  onTestFinished(nats.stop);
  const doctor = () => cli.run(["doctor"], { env: { ...env, SWITCHYARD_NATS_URL: nats.url } });
  const server = await cli.serve("matcher,dispatcher", nats.url);
  expect(await doctor()).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/dispatcher +ok.*\nexecutor +failed/),
  });
  await server.stop();
  await nats.halt();
  expect(await doctor()).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/bus +failed +the bus is unavailable/),
  });
});

test.each([
  ["cut short", (bytes) => bytes.subarray(0, -1), "damaged or cut short"],
  ["changed", (bytes) => Buffer.from(bytes).fill(7, 1_000_000, 1_000_004), "damaged or cut short"],
  ["of a later format", () => "switchyard-backup 2\n", "a newer Switchyard"],
  ["of another kind", () => "pipeline: {}", "not a Switchyard backup"],
])("a file that is %s is refused before anything is touched", async (_what, spoil, message) => {
  const file = cli.write("spoilt.backup", spoil(readFileSync(join(cli.folder, "all.backup"))));
  expect(await cli.run(["restore", file, "--data-dir", "untouched"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(cli.folder, "untouched"))).toBe(false);
});

test("a restore refuses a bus that is in use, and one that holds data unless told to replace it", async () => {
  const restore = (...flags) => cli.run(["restore", "all.backup", "--data-dir", "original", ...flags]);
  expect((await restore("--replace")).stderr).toContain("stop them all first");
  await original.stop();
  expect((await restore()).stderr).toContain("this bus holds pipelines, secrets, runs, events; --replace deletes them");
  expect((await restore("--replace")).code).toBe(0);
});

test("restored on an empty bus, pipelines, secrets, runs and events are the same, and every run can end", async () => {
  const { stdout } = await cli.run(["restore", "all.backup", "--data-dir", "restored"]);
  expect(stdout).toMatch(/^Restored 3 runs, .*\n1 run had steps under way/);
  const api = clientOf(await cli.up(["--data-dir", "restored"], { env }));
  expect((await contentOf(api)).map((text, at) => text === before[at])).toEqual(before.map(() => true));

  const { id } = (await api("POST", "pipelines/uses-key/runs")).json;
  expect((await api("GET", `runs/${id}/logs?follow`)).text.trim()).toBe("12");
  expect((await api("GET", `runs/${id}`)).json.number).toBe(2);
  await api("POST", `runs/${ids.gated}/approve`);
  await reaches(api, ids.gated, "succeeded");
  await reaches(api, ids.long, "cancelled");
});
