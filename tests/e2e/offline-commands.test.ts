import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, useBuiltCli } from "../support/built-cli.ts";
import { isAlive, until } from "../support/index.ts";

const cli = useBuiltCli();
const example = (path) => join(ROOT, "examples", path);
const GOOD = "pipeline:\n  on: deploy\n  stages:\n    - steps:\n        - echo héllo\n";
const BAD = GOOD.replace("deploy", "deplyo");

test.each([
  [["--help"], 0, "Talk to a server:"],
  [["--version"], 0, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version],
  [["valdate"], 2, "Did you mean validate?"],
  [["runs", "aprove", "release"], 2, 'did you mean "approve"?'],
  [["up", "--port", "http"], 2, "a whole number from 0 to 65535"],
  [["up", "--executor", "kubernets"], 2, 'did you mean "kubernetes"?'],
  [["up", "--pipelines", "nowhere"], 1, "there is no folder nowhere"],
  [["serve", "ingest,macher"], 2, 'did you mean "matcher"?'],
  [["serve", "ingest"], 1, "SWITCHYARD_NATS_URL is not set"],
])("%j exits with %i", async (args, code, text) => {
  const result = await cli.run(args);
  expect([result.code, result.stdout + result.stderr]).toEqual([code, expect.stringContaining(text)]);
});

test("a bad config file or master key stops a server, with its place", async () => {
  const config = cli.write("config.yaml", "limits:\n  bodi: 1MiB\n");
  expect(await cli.run(["up", "--config", config])).toMatchObject({
    code: 1,
    stderr: 'error: config.yaml:2:3: limits: unknown key "bodi"; did you mean "body"?\n',
  });
  const { stderr } = await cli.run(["up"], { env: { SWITCHYARD_MASTER_KEY: "short" } });
  expect(stderr).toContain("SWITCHYARD_MASTER_KEY: a master key must be 32 bytes");
});

describe("validate", () => {
  test("passes the examples without a warning", async () => {
    expect(await cli.run(["validate", example("pipelines")])).toMatchObject({ code: 0, stdout: "5 documents valid\n" });
  });

  test("places each problem in its file, also in a later document", async () => {
    cli.write("mixed/two.yml", `${GOOD}---\n${BAD}`);
    cli.write("mixed/latin1.yaml", Buffer.from(GOOD, "latin1"));
    const { code, stdout } = await cli.run(["validate", "mixed", "absent.yaml"]);
    expect(code).toBe(1);
    expect(stdout.split("\n")).toEqual([
      "absent.yaml:1:1: error: there is no such file",
      expect.stringMatching(/^mixed\/latin1.yaml:5:1: error: .*save the file as UTF-8/),
      expect.stringMatching(/^mixed\/two.yml:8:7: error: .*"deploy"/),
      "3 errors",
      "",
    ]);
  });

  test("gives the clean file's result for UTF-16 with CRLF", async () => {
    const saved = Buffer.from(`\uFEFF${BAD.replaceAll("\n", "\r\n")}`, "utf16le");
    const [clean, other] = await Promise.all(
      [BAD, saved].map((input) => cli.run(["validate", "-", "--json"], { input })),
    );
    expect(other).toEqual(clean);
    expect(JSON.parse(clean.stdout)).toMatchObject({ valid: false, problems: [{ file: "-", line: 2, column: 7 }] });
  });

  test("knows the event types that the config file declares, and colours only on request", async () => {
    const config = cli.write("types.yaml", "eventTypes:\n  deplyo: { fields: { site: string } }");
    const result = await cli.run(["validate", "-", "--config", config], { input: BAD, env: { FORCE_COLOR: "1" } });
    expect(result).toMatchObject({ code: 0, stdout: "\u001b[32m1 document valid\u001b[0m\n" });
  });
});

test("explain gives each pipeline's reason, near misses first", async () => {
  const fields = ["--field", "resource=production-eu", "--field", "increasePercent:=12"];
  const { code, stdout } = await cli.run(["explain", example("pipelines"), "--event", "cost_spike", ...fields]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^cost_spike would start 0 of 4 pipelines\nskipped {2}cost-alert: .*threshold-percent.*12/);
  const json = await cli.run(["explain", example("pipelines"), "--event", example("events/push.json"), "--json"]);
  expect(JSON.parse(json.stdout).events[0].decisions[0]).toMatchObject({ pipeline: "test-matrix", outcome: "started" });
});

test("a broken event file is named with its line", async () => {
  const event = cli.write("broken.json", '{\n  "event": "deploy",\n}');
  const result = await cli.run(["explain", example("pipelines"), "--event", event]);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("broken.json:3:1: not valid JSON") });
});

test("schema prints a JSON Schema", async () => {
  expect(JSON.parse((await cli.run(["schema"])).stdout).$schema).toContain("json-schema.org");
});

describe("run", () => {
  const steps = (...lines) =>
    `pipeline:\n  stages:\n    - steps:\n${lines.map((line) => `        - ${line}\n`).join("")}`;

  test("runs a pipeline for an event, with its templates", async () => {
    const args = [
      example("pipelines/test-matrix.yaml"),
      "-e",
      example("events/push.json"),
      "--templates",
      example("pipelines"),
    ];
    const { code, stdout } = await cli.run(["run", ...args]);
    expect([code, stdout.match(/^testing/gm)?.length]).toEqual([0, 4]);
    expect(stdout).toMatch(/announcing that every combination passed\n$/);
  });

  test("says why an event does not start it", async () => {
    const result = await cli.run(["run", example("pipelines/cost-alert.yaml"), "--event", "deploy"]);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("does not listen to deploy") });
  });

  test("masks a secret, and exits with 1 when a step fails", async () => {
    const file = cli.write("fails.yaml", steps('echo key=<+secrets.getValue("KEY")>', "exit 7"));
    const { code, stdout, stderr } = await cli.run(["run", file, "--secret", "KEY"], {
      env: { KEY: "hunter2-hunter2" },
    });
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^key=\*+\n$/)]);
    expect(stderr).toMatch(/fails #1 failed.*7/);
  });

  test.each([
    [["--approve"], "succeeded"],
    [[], "failed"],
  ])("with %j, a run that needs approval has %s", async (flags, status) => {
    const inputs = ["-i", "version=1.20", "-i", "environment=production"];
    const { stdout } = await cli.run(["run", example("pipelines/release.yaml"), ...inputs, ...flags, "--json"]);
    expect(JSON.parse(stdout).status).toBe(status);
  });

  test("Ctrl-C cancels the run and leaves no step behind", async () => {
    const program = cli.start(["run", cli.write("long.yaml", steps('echo "pid $$"; sleep 600'))]);
    const [, pid] = await program.says(/pid (\d+)/);
    expect(await program.stop("SIGINT")).toMatchObject({ code: 1, stderr: expect.stringContaining("cancelled") });
    await until("the step to end", () => !isAlive(Number(pid)));
  });
});
