import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { api } from "../../services/api/src/index.ts";
import { ingest } from "../../services/ingest/src/index.ts";
import { launch, ROOT, useBuiltCli } from "../support/built-cli.ts";
import { startTestHost, TEST_TOKEN } from "../support/index.ts";

const FOLDER = join(ROOT, "examples/sources/harness");
const cli = useBuiltCli();

const repo = "acme/app";
const deployment = { service: "pay", environment: "prod", executionId: "e1" };
const EXPECTED = {
  "budget_exceeded.yaml": { budgetName: "Team A", budgetLimit: 100, actualSpend: 150 },
  "canary.json": { ...deployment, canaryPercent: 5 },
  "cost_anomaly.yaml": { resource: "db $(id)", anomalyType: "spike", actualCost: 150 },
  "cost_spike.yaml": { resource: "db $(id)", currentCost: 150, increasePercent: 87.5 },
  "flag_stale.yaml": { featureFlag: "checkout", treatment: "on", repo },
  "repo_created.yaml": { repoName: "new", repoNamespace: "acme/shop" },
  "rollback.json": deployment,
  "scan_complete.yaml": { repo, scanType: "sast", totalFindings: 9 },
  "severity_threshold.yaml": { repo, threshold: "high", count: 3 },
  "vulnerability_found.yaml": { repo, severity: "high" },
};

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeAll(async () => {
  host = await startTestHost({
    services: [ingest, api],
    config: { sources: { harness: { type: "harness", secret: "t" } } },
  });
  cli.write("switchyard", `#!/bin/sh\nexec "${process.execPath}" "${cli.folder}/dist/switchyard.js" "$@"\n`);
  chmodSync(join(cli.folder, "switchyard"), 0o755);
});
afterAll(() => host.stop());

/** Fills in expressions as Harness would, by the end of their paths. */
function resolved(text: string) {
  const values = {
    switchyard_url: host.url,
    'switchyard_token")': TEST_TOKEN,
    "service.identifier": "pay",
    "env.identifier": "prod",
    "pipeline.identifier": "release",
    "org.identifier": "acme",
    "project.identifier": "shop",
    executionId: "e1",
    repoUrl: "https://git.example.com/acme/app.git",
    ...{ canaryPercent: 5, resource: "db $(id)", cost: 150, previousCost: 80, limit: 100, budget: "Team A" },
    ...{ anomalyId: "a1", anomalyType: "spike", repoName: "new", flag: "checkout", treatment: "on" },
    ...{ TOTAL: 9, CRITICAL: 1, HIGH: 2, NEW_CRITICAL: 0, NEW_HIGH: 1 },
  };
  return text.replace(
    /<\+(.*?)>/g,
    (_whole, path) => Object.entries(values).find(([end]) => `.${path}`.endsWith(`.${end}`))[1],
  );
}

test("there is a recipe for each event that Harness cannot send", () => {
  expect(readdirSync(FOLDER).sort()).toEqual(Object.keys(EXPECTED));
});

test.each(Object.entries(EXPECTED))("%s gives its event, once", async (file, trigger) => {
  const [type, kind] = file.split(".");
  const text = readFileSync(join(FOLDER, file), "utf8");
  for (const _try of [1, 2]) {
    if (kind === "json") await host.request("POST", "/hooks/harness", resolved(text), { authorization: "Bearer t" });
    else {
      const { command, envVariables } = parse(text).step.spec;
      const given = Object.entries(envVariables).map(([name, value]) => [name, resolved(value)]);
      const env = { ...Object.fromEntries(given), PATH: `${cli.folder}:${process.env.PATH}` };
      expect(await launch("sh", ["-ec", command], { env }).ended).toMatchObject({ code: 0, stderr: "" });
    }
  }
  expect((await host.bus.events.page({ limit: 10, type })).items).toMatchObject([{ trigger }]);
});
