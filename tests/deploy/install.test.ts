import { createHmac } from "node:crypto";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { eventually, kubectl, setting } from "../cluster/support/cluster.ts";
import { plainEnv, useBuiltCli } from "../support/built-cli.ts";
import { CHART, newRelease, RELEASE, randomText, succeed } from "./support/release.ts";

const CRD = "pipelines.switchyard.dev";
const WEBHOOK_SECRET = randomText();
const cli = useBuiltCli();
/** Steps call this, so that one that ran twice or never shows. */
const ledger = { lines: [], held: undefined };
const ledgerServer = createServer(({ url }, reply) => {
  ledger.lines.push(url.slice(1));
  if (url === "/held") ledger.held = reply;
  else reply.end();
});
let release;
let api;
let firstKeys;

const plugin = (...args) => cli.run(args, { env: { SWITCHYARD_KUBECTL: "1" } });
const resource = async (name) => JSON.parse(await release.inside(["get", CRD, name, "-o", "json"]));
const runsOf = async (name) =>
  (await api.request("GET", `/api/v1/runs?pipeline=${release.name}.${name}&limit=500`)).json.items;

/** Applies YAML as a person would, and gives the status once the operator has seen it. */
async function apply(name, spec) {
  const manifest = `apiVersion: switchyard.dev/v1\nkind: Pipeline\nmetadata: { name: ${name} }\nspec:${spec}`;
  await succeed("kubectl", ["--namespace", release.name, "apply", "-f", "-"], { input: manifest });
  return eventually(`the status of ${name}`, async () => {
    const { metadata, status } = await resource(name);
    return status?.observedGeneration === metadata.generation && status;
  });
}

beforeAll(async () => {
  await once(ledgerServer.listen(0, setting("CLUSTER_HOST_ADDRESS")), "listening");
  release = await newRelease({
    config: { sources: { hub: { type: "github", secret: "${HOOK_SECRET}" } } },
    env: [{ name: "HOOK_SECRET", value: WEBHOOK_SECRET }],
  });
  // The release begins on a chart whose CRD lacks a column, as an older one would.
  const older = join(cli.folder, "older");
  cpSync(CHART, older, { recursive: true });
  const crd = join(older, "templates/pipeline-crd.yaml");
  writeFileSync(crd, readFileSync(crd, "utf8").replace(/.*name: Message.*\n/, ""));
  await release.withValues("install", ["--wait", "--timeout", "5m"], older);
  [api, firstKeys] = [await release.clientOf("api"), await release.keys()];
});

afterAll(async () => {
  ledgerServer.close();
  await release?.remove();
  // Had the CRD been someone else's, the install would have failed.
  if (firstKeys) await kubectl(["delete", "crd", CRD, "--ignore-not-found", "--wait=false"]);
});

test("helm test passes, under the executor's own Role", async () => {
  const output = await release.helm(["test", RELEASE, "--logs"]);
  for (const check of ["bus", "executor", "source hub", "cluster rights", "step storage"]) {
    expect(output).toMatch(new RegExp(`^${check} +ok`, "m"));
  }
});

test("a Pipeline and a signed webhook become a Job that succeeds, and kubectl shows it", async () => {
  await apply(
    "greet",
    `
  on:
    push: { branches: [main] }
  clone: { disabled: true }
  stages:
    - steps:
        - echo "pushed to <+trigger.repo> as user $(id -u)"`,
  );
  const repository = { full_name: "acme/app", name: "app", clone_url: "https://git.example.com/acme/app.git" };
  const body = JSON.stringify({
    ref: "refs/heads/main",
    before: "1".repeat(40),
    after: "2".repeat(40),
    commits: [],
    repository,
    sender: { login: "dev" },
  });
  const reply = await (await release.clientOf("ingest")).request("POST", "/hooks/hub", body, {
    "content-type": "application/json",
    "x-github-event": "push",
    "x-github-delivery": randomText(),
    "x-hub-signature-256": `sha256=${createHmac("sha256", WEBHOOK_SECRET).update(body).digest("hex")}`,
  });
  expect(reply.status, reply.text).toBe(202);
  await eventually("the run's end in the status", async () =>
    ["succeeded", "failed"].includes((await resource("greet")).status.lastRun?.status),
  );
  expect(await release.inside(["get", "pipelines"])).toMatch(
    /^NAME +READY +EVENTS +LAST RUN +STATUS +AGE\ngreet +True +push +\S+ +succeeded/,
  );
  expect(await plugin("logs", `${release.name}.greet`, "-n", release.name)).toMatchObject({
    code: 0,
    stdout: "pushed to acme/app as user 1000\n",
  });
});

test("describe shows a problem with its path, the API cannot change the pipeline, and deleting the resource does", async () => {
  const path = `/api/v1/pipelines/${release.name}.owned`;
  await apply("owned", " { stages: [{ steps: [echo good] }] }");
  await apply("owned", " { stages: [{ steps: [{ run: echo bad, timeuot: 1m }] }] }");
  expect(await release.inside(["describe", "pipeline", "owned"])).toMatch(
    /did you mean "timeout"\?\s+Path: +spec.stages\[0\].steps\[0\].timeuot/,
  );
  const attempts = [
    await api.request("PUT", path, "pipeline: { stages: [{ steps: [echo mine] }] }"),
    await api.request("DELETE", path),
  ];
  expect(attempts.map(({ status }) => status)).toEqual([409, 409]);
  expect((await api.request("GET", path)).json.yaml).toContain("echo good");
  await release.inside(["delete", "pipeline", "owned"]);
  await eventually("the pipeline to go", async () => (await api.request("GET", path)).status === 404);
});

test("a resource's pipeline gets only the secrets that name its namespace", async () => {
  await apply("secretive", ` { stages: [{ steps: ['test -n "<+secrets.getValue(''key'')>"'] }] }`);
  const outcomeWith = async (...flags) => {
    expect((await plugin("secrets", "set", "key", "--value", randomText(), ...flags, "-n", release.name)).code).toBe(0);
    return JSON.parse(
      (await plugin("runs", "start", `${release.name}.secretive`, "-f", "--json", "-n", release.name)).stdout,
    );
  };
  const refused = {
    status: "failed",
    reason: expect.stringContaining(`not allowed for the namespace "${release.name}"`),
  };
  expect(await outcomeWith()).toMatchObject(refused);
  expect(await outcomeWith("--only-namespace", "another")).toMatchObject(refused);
  expect(await outcomeWith("--only-namespace", release.name)).toMatchObject({ status: "succeeded" });
});

test("a black-box check of the API passes", async () => {
  const env = plainEnv({ SWITCHYARD_URL: await release.urlOf("api"), SWITCHYARD_TOKEN: await release.token() });
  await succeed("sh", ["-c", setting("DEPLOY_CHECK")], { env });
});

test("an upgrade during a stream of events refuses, loses and repeats none, keeps the keys and updates the CRD", async () => {
  const address = `http://${setting("CLUSTER_HOST_ADDRESS")}:${ledgerServer.address().port}`;
  await apply("ledger", ` { on: deploy, stages: [{ steps: ['curl -sS "${address}/<+trigger.service>"'] }] }`);
  const ingest = await release.clientOf("ingest");
  const sent = [];
  async function send(service) {
    sent.push(service);
    // A new connection each time, as from many senders. Nothing is sent twice.
    expect(
      (await ingest.request("POST", "/hooks/events", { event: "deploy", service }, { connection: "close" })).status,
    ).toBe(202);
  }
  await send("held");
  await eventually("the long step", () => ledger.held);
  const [job] = JSON.parse(
    await kubectl([
      "-n",
      `${release.name}-steps`,
      "get",
      "jobs",
      "-l",
      `switchyard/pipeline=${release.name}.ledger`,
      "-o",
      "json",
    ]),
  ).items;
  expect(Object.keys(job.metadata.labels)).toEqual(
    expect.arrayContaining(["run", "step", "event"].map((each) => `switchyard/${each}`)),
  );

  const pods = async () =>
    (await release.inside(["get", "pods", "-l", "pod-template-hash", "-o", "name"])).split("\n").filter(Boolean);
  const oldPods = await pods();
  let isOver = false;
  const upgrade = release
    .withValues("upgrade", ["--wait", "--timeout", "5m", "--set", "config.limits.jsonDepth=100"])
    .then(() => eventually("the old pods to go", async () => (await pods()).every((pod) => !oldPods.includes(pod))))
    .finally(() => (isOver = true));
  const stream = (async () => {
    while (!isOver) await Promise.all([send(`n${sent.length}`), new Promise((resolve) => setTimeout(resolve, 2000))]);
  })();
  await Promise.all([upgrade, stream]);
  ledger.held.end();

  const runs = await eventually("every run to end", async () => {
    const all = await runsOf("ledger");
    return all.length >= sent.length && all.every(({ endedAt }) => endedAt) && all;
  });
  expect(sent.length).toBeGreaterThan(2);
  expect(runs.map(({ status, reason }) => (status === "succeeded" ? status : reason))).toEqual(
    sent.map(() => "succeeded"),
  );
  expect(ledger.lines.toSorted()).toEqual(sent.toSorted());
  await eventually(
    "the Jobs to go",
    async () => (await kubectl(["-n", `${release.name}-steps`, "get", "jobs,pods,secrets,pvc", "-o", "name"])) === "",
  );
  expect(await release.keys()).toEqual(firstKeys);
  expect(await release.inside(["get", "pipelines", "-o", "wide"])).toContain("MESSAGE");
});

test("an uninstall keeps the data, keys and resources, and helm template brings it all back", async () => {
  const before = await runsOf("greet");
  const manifests = await release.withValues("template", ["--skip-tests"]);
  expect(await release.withValues("template", ["--skip-tests"])).toBe(manifests);
  await release.helm(["uninstall", RELEASE, "--wait"]);
  await succeed("kubectl", ["apply", "-f", "-"], { input: manifests });
  await release.inside(["wait", "--for=condition=Complete", `job/${RELEASE}-make-keys`, "--timeout=3m"]);
  api = await release.clientOf("api");
  expect(await release.keys()).toEqual(firstKeys);
  expect(await runsOf("greet")).toEqual(before);
  expect((await resource("greet")).status.lastRun.id).toBe(before[0].id);
  await succeed("kubectl", ["delete", "--wait=false", "--ignore-not-found", "-f", "-"], { input: manifests });
});
