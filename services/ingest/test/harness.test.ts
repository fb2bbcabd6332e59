import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startTestHost } from "../../../tests/support/index.ts";
import { ingest } from "../src/index.ts";

const TOKEN = "harness+token";
const source = {
  type: "harness",
  secret: TOKEN,
  connector: "platform",
  pipelines: { "acme/shop/mapped": { repo: "acme/shop", branch: "main" } },
  slos: { latency: "cart" },
};

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeAll(async () => {
  host = await startTestHost({ services: [ingest], config: { sources: { harness: source } } });
});
afterAll(() => host.stop());

const post = (body, headers = {}) =>
  host.request("POST", "/hooks/harness", body, { authorization: `Bearer ${TOKEN}`, ...headers });

/** The new events that these bodies give, in order. */
async function eventsOf(bodies, headers = {}) {
  const events = [];
  for (const body of bodies) {
    const fresh = (await post(body, headers)).json.events.filter(({ duplicate }) => !duplicate);
    events.push(...(await Promise.all(fresh.map(({ id }) => host.bus.events.get(id)))));
  }
  return events;
}

function execution(pipelineIdentifier = "ci") {
  const scope = { planExecutionId: randomUUID(), orgIdentifier: "acme", projectIdentifier: "shop", pipelineIdentifier };
  return (eventType, more = {}) => ({ eventData: { ...scope, eventType, ...more } });
}

test("the token may come in a header or the URL, and is never stored", async () => {
  const basic = `Basic ${Buffer.from(`harness:${TOKEN}`).toString("base64")}`;
  const ways = [
    ["", { authorization: basic }],
    ["", { "x-switchyard-token": TOKEN }],
    [`?token=${TOKEN}`],
    [`?token=${encodeURIComponent(TOKEN)}`],
  ];
  for (const [query, headers] of ways) {
    const reply = await host.request("POST", `/hooks/harness${query}`, execution()("PipelineFailed"), {
      authorization: "",
      ...headers,
    });
    expect(JSON.stringify(await host.bus.events.get(reply.json.events[0].id))).not.toMatch(
      /harness(\+|%2B)token|Basic/,
    );
  }
  expect((await host.request("POST", "/hooks/harness?token=wrong", {})).status).toBe(401);
});

test("one failure told as step, stage, pipeline, end and CDEvent gives one event of each type", async () => {
  const message = execution();
  const executionId = message().eventData.planExecutionId;
  const events = await eventsOf([
    message("StepFailed", { stageIdentifier: "verify_tests", stepIdentifier: "runUnitTests_1" }),
    message("StageFailed", { stageIdentifier: "verify_tests" }),
    message("PipelineFailed", { errorMessage: "exit 1" }),
    message("PipelineEnd", { nodeStatus: "failed" }),
    {
      context: { id: "x", source: "s", type: "dev.cdevents.pipelinerun.finished.0.3.0" },
      subject: { id: "ci", content: { outcome: "failure" } },
      customData: { executionId },
    },
  ]);
  expect(events).toMatchObject([
    { type: "test_failed", trigger: { executionId, pipeline: "ci", step: "runUnitTests_1" } },
    { type: "pipeline_failed", trigger: { executionId, errorMessage: "exit 1" } },
  ]);
});

test.each([
  ["Build_Image", "qa", ["build_failed"]],
  ["Run_1", "build", ["build_failed"]],
  ["e2e", "build", ["test_failed"]],
  ["tag_latest", "publish", []],
])("a failed step %s in stage %s gives %j", async (stepIdentifier, stageIdentifier, types) => {
  const events = await eventsOf([execution()("StepFailed", { stepIdentifier, stageIdentifier })]);
  expect(events.map(({ type }) => type)).toEqual(types);
});

test("a deployment gives one event for each service, whichever messages tell of it", async () => {
  const [good, bad] = [execution(), execution()];
  const stage = { moduleInfo: { services: ["Pay API"], environments: "prod" } };
  const events = await eventsOf([
    good("StageStart", { moduleInfo: { services: ["NA"], environments: null } }),
    good("StageStart", stage),
    good("StageSuccess", stage),
    good("PipelineSuccess", { moduleInfo: { services: ["Pay_API", "cart"], environments: ["prod"] } }),
    bad("StageFailed", { ...stage, stageIdentifier: "deploy_test" }),
    bad("PipelineFailed", stage),
  ]);
  expect(events.map(({ type, trigger }) => [type, trigger.service, trigger.environment].join(" ").trim())).toEqual([
    "deploy Pay API prod",
    "post_deploy Pay API prod",
    "post_deploy cart prod",
    "deploy_failed Pay API prod",
    "pipeline_failed",
  ]);
});

test("repo and branch come from headers, else the map, else a lookup", async () => {
  const failed = async (pipeline, headers) => (await eventsOf([execution(pipeline)("PipelineFailed")], headers))[0];
  const given = await failed("mapped", {
    "x-switchyard-repo": "https://git.test/acme/app.git",
    "x-switchyard-branch": "fix",
  });
  expect([given.trigger.repo, given.trigger.branch, given.lookups]).toEqual(["acme/app", "fix", undefined]);
  const mapped = await failed("mapped", { "x-switchyard-repo": "<+codebase.repoUrl>", "x-switchyard-branch": "null" });
  expect(mapped.trigger).toMatchObject({ repo: "acme/shop", branch: "main" });
  expect(await failed("other")).toMatchObject({ lookups: ["execution"], connector: "platform" });
});

test("an SLO alert is one slo_breach, however often it comes", async () => {
  const alert = {
    title: "Budget",
    fields: [
      { label: "SLO Name", value: "Cart latency" },
      { label: "SLO ID", value: "latency" },
    ],
  };
  expect(await eventsOf([alert, alert])).toMatchObject([
    { type: "slo_breach", trigger: { sloName: "Cart latency", service: "cart" } },
  ]);
});

test("a message that means nothing is ignored by name", async () => {
  expect(await post(execution()("PipelinePaused"))).toMatchObject({
    status: 200,
    json: { ignored: expect.stringContaining("PipelinePaused") },
  });
});
