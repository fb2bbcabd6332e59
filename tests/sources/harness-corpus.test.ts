import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ingest } from "../../services/ingest/src/index.ts";
import { startTestHost } from "../support/index.ts";

if (!process.env.SWITCHYARD_CORPUS) throw new Error("set SWITCHYARD_CORPUS to the folder of recorded bodies");
const FOLDER = join(process.env.SWITCHYARD_CORPUS, "harness");

// None of the recorded messages names a service, or a step or stage that the default naming rule knows.
const EXPECTED = {
  "pipeline-notification/PipelineFailed.json": [
    { type: "pipeline_failed", trigger: { pipeline: "PIPELINE_ID", executionId: "PIPELINE_EXECUTION_ID" } },
  ],
  "cdevents-template-output/pipelinerun_finished_failure.json": [
    { type: "pipeline_failed", trigger: { pipeline: "triggerQaPipeline", executionId: "GlRl3aGdmtwv9ltlVA" } },
  ],
  "slo/error-budget-minutes.json": [
    { type: "slo_breach", trigger: { sloName: expect.stringMatching(/^measure-p95/) } },
  ],
};
const files = readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith(".json"));

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeAll(async () => {
  const plain = { type: "harness", secret: "t" };
  const named = { ...plain, buildWords: "qq", testWords: "script" };
  host = await startTestHost({ services: [ingest], config: { sources: { plain, named } } });
});
afterAll(() => host.stop());

async function eventsOf(source, file) {
  const reply = await host.request("POST", `/hooks/${source}`, readFileSync(join(FOLDER, file)), {
    authorization: "Bearer t",
  });
  expect(reply.status).toBe(reply.json.events?.length > 0 ? 202 : 200);
  return Promise.all(reply.json.events.map(({ id }) => host.bus.events.get(id)));
}

test("every expected body is there", () => {
  expect(files).toEqual(expect.arrayContaining(Object.keys(EXPECTED)));
});

test.each(files)("%s", async (file) => {
  expect(await eventsOf("plain", file)).toMatchObject(EXPECTED[file] ?? []);
});

test("failed steps and stages follow a naming rule", async () => {
  expect(await eventsOf("named", "pipeline-notification/StageFailed.json")).toMatchObject([{ type: "build_failed" }]);
  expect(await eventsOf("named", "pipeline-notification/StepFailed.json")).toMatchObject([{ type: "test_failed" }]);
});
