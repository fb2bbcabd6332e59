import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { newMasterKey } from "@switchyard/bus";
import { beforeAll, expect, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, until } from "../support/index.ts";

const cli = useBuiltCli();
const data = join(cli.folder, "personal/switchyard");
const kept = (name) => readFileSync(join(data, name), "utf8").trim();
const pipeline = (on, ...steps) =>
  `pipeline:\n${on ? `  on: ${on}\n` : ""}  stages:\n    - steps:\n${steps.map((step) => `        - ${step}\n`).join("")}`;
let server;
const api = (...request) => httpClient(server.url, kept("token"))(...request);

async function succeed(args, options) {
  const { code, stdout, stderr } = await cli.run(args, options);
  expect(code, stderr).toBe(0);
  return stdout;
}

beforeAll(async () => {
  cli.write("watched/greet.yaml", pipeline("deploy", "template: { uses: hello@2 }"));
  cli.write("watched/shared/hello@2.yaml", "template:\n  step:\n    run: echo hello <+trigger.service>\n");
  server = await cli.up(["--pipelines", "watched"]);
});

test("up keeps its token and key private, and refuses a second server on its folder or port", async () => {
  expect(["token", "master-key"].map((name) => statSync(join(data, name)).mode & 0o777)).toEqual([0o600, 0o600]);
  expect(server.output.stdout + server.output.stderr).not.toContain(kept("token"));
  expect(await cli.run(["up", "--port", "0"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("another Switchyard"),
  });
  const samePort = await cli.run(["up", "--port", kept("port"), "--data-dir", "other"]);
  expect(samePort).toMatchObject({ code: 1, stderr: expect.stringContaining("is in use") });
});

test("send starts a run with nothing exported, and the lists and logs show it", async () => {
  expect(await succeed(["send", "deploy", "service=shop", "--key", "one", "--follow"])).toMatch(
    /greet +started.*\nhello shop\n$/s,
  );
  const { events } = JSON.parse(await succeed(["send", "deploy", "service=shop", "--key", "one", "--json"]));
  expect(events).toMatchObject([{ duplicate: true, decisions: [{ pipeline: "greet", outcome: "started" }] }]);
  expect(await succeed(["runs"])).toMatch(/^ID .*\n\w{24} +greet #1 +succeeded +deploy .*\n$/);
  expect(await succeed(["pipelines"])).toMatch(/\ngreet +deploy /);
  expect(await succeed(["events", "show", events[0].id])).toMatch(/trigger.service +shop\n.*greet +started/s);
  expect(await succeed(["logs", "greet", "--times"])).toMatch(/^\d{4}-\S+Z hello shop\n$/);
});

test("event text reaches the terminal as text", async () => {
  const service = "a\u001b]0;title\u0007\u009b2J\u202e\nb";
  const { events } = JSON.parse(
    await succeed(["send", "-", "--json"], { input: JSON.stringify({ event: "deploy_failed", service }) }),
  );
  const outputs = await Promise.all(
    [["events"], ["events", "show", events[0].id], ["events", "--json"]].map((args) => succeed(args)),
  );
  for (const output of outputs) expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(JSON.parse(outputs[2]).items[0].trigger.service).toBe(service);
});

test("the watched folder reloads: a broken file keeps the good pipeline, and a deleted one takes only its own", async () => {
  const stored = async (name) => (await api("GET", `/api/v1/pipelines/${name}`)).json.yaml;
  await api("PUT", "/api/v1/pipelines/by-api", pipeline("", "echo api"));
  const good = pipeline("", "echo one");
  cli.write("watched/new.yaml", good);
  await until("the new pipeline", () => stored("new"));
  cli.write("watched/new.yaml", "pipeline:\n  stagse: []\n");
  await server.says(/watched\/new.yaml:2:3: error: .*"stages"/);
  expect(await stored("new")).toBe(good);
  rmSync(join(cli.folder, "watched/new.yaml"));
  await until("the deletion", async () => !(await stored("new")));
  expect(await stored("by-api")).toContain("echo api");
});

test("apply stores the good documents of a file, and places the problems of the rest", async () => {
  const named = (name, on) => `${pipeline(on, "echo hi")}  name: ${name}\n`;
  const file = cli.write(
    "many.yaml",
    [named("first", ""), named("second", "nonsense"), named("first", "")].join("---\n"),
  );
  const { code, stdout, stderr } = await cli.run(["apply", file]);
  expect([code, stdout]).toEqual([1, "pipeline first created\n"]);
  expect(stderr).toMatch(/^many.yaml:8:7: error: .*nonsense/m);
  expect(stderr).toMatch(/^many.yaml:13:1: error: the pipeline "first" is also at many.yaml:1/m);
  expect(await succeed(["pipelines", "show", "first"])).toBe(named("first", ""));
  expect(await succeed(["pipelines", "delete", "first"])).toBe("pipeline first deleted\n");
});

test("a run can be approved with a comment, and another cancelled", async () => {
  await succeed(["apply", "-", "--name", "gated"], {
    input: pipeline("", "approval: { uses: harness }", "echo shipped"),
  });
  const follower = cli.start(["runs", "start", "gated", "--follow"]);
  await follower.says(/waits for a person/);
  await succeed(["runs", "approve", "gated", "--by", "on-call", "-m", "looks right"]);
  expect(await follower.ended).toMatchObject({ code: 0, stdout: "shipped\n" });
  expect(await succeed(["runs", "show", "gated"])).toMatch(/approve +on-call +\S+ +looks right/);
  expect(await cli.run(["runs", "cancel", "gated"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("already ended"),
  });
  const id = (await succeed(["runs", "start", "gated"])).trim();
  await succeed(["runs", "cancel", id]);
  await until("the cancel", async () => (await api("GET", `/api/v1/runs/${id}`)).json.status === "cancelled");
});

test("a cache can be listed and cleared", async () => {
  const yaml =
    "pipeline:\n  stages:\n    - cache: { key: k1, path: deps }\n      steps: [mkdir -p deps && date > deps/file]\n";
  await api("PUT", "/api/v1/pipelines/cached", yaml);
  await succeed(["runs", "start", "cached", "--follow"]);
  expect(await succeed(["cache"])).toMatch(/\ncached +k1 /);
  expect(await succeed(["cache", "clear", "--pipeline", "other"])).toMatch(/^0 caches deleted/);
  expect(await succeed(["cache", "clear"])).toMatch(/^1 cache deleted/);
});

test("secrets, runs and the token outlive a kill -9, and the master key can be rotated", async () => {
  await succeed(["secrets", "set", "key", "--only-pipeline", "uses-*"], { input: "twelve chars\r\n" });
  await succeed(["connectors", "set", "forge", "--type", "git", "--field-file", "token=-"], { input: "t0ken" });
  expect(await succeed(["secrets"])).toMatch(/\nkey .* pipelines: uses-\*\n$/);
  await api("PUT", "/api/v1/pipelines/uses-key", pipeline("", `printf %s "<+secrets.getValue('key')>" | wc -c`));

  await server.stop("SIGKILL");
  expect(await cli.run(["runs"])).toMatchObject({ code: 3, stderr: expect.stringContaining("cannot reach a server") });
  const env = { SWITCHYARD_MASTER_KEY: newMasterKey() };
  server = await cli.up([], { env: { ...env, SWITCHYARD_FORMER_MASTER_KEYS: kept("master-key") } });
  expect(await succeed(["secrets", "rotate"])).toBe("2 checked, 2 encrypted again, 0 failed\n");
  expect((await server.stop()).code).toBe(0);

  server = await cli.up([], { env });
  expect((await succeed(["runs", "start", "uses-key", "--follow"])).trim()).toBe("12");
  expect(await succeed(["logs", "greet"])).toBe("hello shop\n");
});

test("logs -f goes on after a restart, and repeats nothing", async () => {
  await api(
    "PUT",
    "/api/v1/pipelines/paused",
    pipeline("", "echo before", "approval: { uses: harness }", "echo after"),
  );
  const { id } = (await api("POST", "/api/v1/pipelines/paused/runs")).json;
  await until("the approval", async () => (await api("GET", `/api/v1/runs/${id}`)).json.status === "waiting");
  const follower = cli.start(["logs", id, "-f"]);
  await follower.says(/before/);
  const port = kept("port");
  await server.stop();
  server = await cli.up(["--port", port]);
  await api("POST", `/api/v1/runs/${id}/approve`);
  expect(await follower.ended).toMatchObject({ code: 0, stdout: "before\nafter\n" });
});

test("a wrong token says what to do", async () => {
  const result = await cli.run(["runs"], { env: { SWITCHYARD_TOKEN: "wrong" } });
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("the bearer token is wrong; set SWITCHYARD_TOKEN"),
  });
});
