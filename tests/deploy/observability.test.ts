import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { dashboards } from "../../scripts/lib/dashboards.js";
import { launch, ROOT, useBuiltCli } from "../support/built-cli.ts";
import { startTestNats, until } from "../support/index.ts";

const CHART = join(ROOT, "charts/switchyard");
const SERVICES = ["ingest", "matcher", "dispatcher", "executor", "api"];
const PIPELINE = `
pipeline:
  on: deploy
  stages:
    - cache: { key: deps, path: deps }
      steps:
        - mkdir -p deps; echo "trace $TRACEPARENT"
        - if: \${{ trigger.service == 'gated' }}
          approval: { uses: harness }
        - test "<+trigger.service>" != broken`;

const cli = useBuiltCli();
const spans = [];
const servers = {};
const collector = createServer(async (request, reply) => {
  for (const { resource, scopeSpans } of (await json(request)).resourceSpans) {
    const service = resource.attributes.find(({ key }) => key === "service.name").value.stringValue;
    spans.push(...scopeSpans.flatMap((scope) => scope.spans.map((span) => ({ ...span, service }))));
  }
  reply.end("{}");
});
let nats;
let prometheus;
let prometheusUrl;

async function query(expr) {
  const body = new URLSearchParams({ query: expr });
  const reply = await (await fetch(`${prometheusUrl}/api/v1/query`, { method: "POST", body })).json();
  if (reply.status !== "success") throw new Error(`${expr}: ${reply.error}`);
  return reply.data.result;
}

async function runFor(service) {
  const send = () =>
    servers.ingest.request("POST", "/hooks/events", { event: "deploy", service }, { "idempotency-key": service });
  const [{ id }] = (await send()).json.events;
  await send();
  return until(`the run for ${service}`, async () => {
    const [run] = (await servers.api.request("GET", `/api/v1/runs?event=${id}`)).json.items;
    if (run?.status === "waiting") await servers.api.request("POST", `/api/v1/runs/${run.id}/approve`);
    return run?.endedAt && run;
  });
}

beforeAll(async () => {
  nats = await startTestNats();
  await once(collector.listen(0, "127.0.0.1"), "listening");
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.address().port}`,
    OTEL_BSP_SCHEDULE_DELAY: "200",
  };
  await Promise.all(SERVICES.map(async (name) => (servers[name] = await cli.serve(name, nats.url, [], env))));
  expect((await servers.api.request("PUT", "/api/v1/pipelines/traced", PIPELINE)).status).toBe(201);

  const targets = SERVICES.map((name) => new URL(servers[name].url).host);
  const scrape = { job_name: "switchyard", scrape_interval: "1s", static_configs: [{ targets }] };
  const config = cli.write("prometheus.json", JSON.stringify({ scrape_configs: [scrape] }));
  prometheus = launch(
    "prometheus",
    [`--config.file=${config}`, "--storage.tsdb.path=tsdb", "--web.listen-address=127.0.0.1:0"],
    { cwd: cli.folder },
  );
  prometheusUrl = `http://${(await prometheus.says(/Listening on" address=(127\S+)/))[1]}`;
  await prometheus.says(/Server is ready/);
});

afterAll(async () => {
  await Promise.all([prometheus, ...Object.values(servers)].map((program) => program?.stop()));
  await nats?.stop();
  collector.close();
});

test("one connected trace runs from the webhook to the last step, over four services and past an approval", async () => {
  const run = await runFor("gated");
  const [, traceId] = /trace 00-(\w{32})-\w{16}-01/.exec(
    (await servers.api.request("GET", `/api/v1/runs/${run.id}/logs`)).text,
  );
  const attribute = (span, name) => span.attributes.find(({ key }) => key === name)?.value.stringValue;
  const stepKeys = run.steps.filter(({ exitCode }) => exitCode !== undefined).map(({ key }) => key);
  expect(stepKeys.length).toBeGreaterThan(1);
  const trace = await until("every step's span, and every span's parent", () => {
    const own = spans.filter((span) => span.traceId === traceId);
    const executed = own
      .filter(({ service }) => service === "switchyard-executor")
      .map((span) => attribute(span, "switchyard.step"));
    const isWhole = own.every(({ parentSpanId }) => !parentSpanId || own.some(({ spanId }) => spanId === parentSpanId));
    return isWhole && stepKeys.every((key) => executed.includes(key)) && own;
  });
  expect(trace.filter(({ parentSpanId }) => !parentSpanId)).toMatchObject([
    { service: "switchyard-ingest", name: expect.stringMatching(/^POST \/hooks/) },
  ]);
  expect(new Set(trace.map(({ service }) => service))).toEqual(
    new Set(SERVICES.slice(0, 4).map((name) => `switchyard-${name}`)),
  );
  expect(JSON.stringify(trace)).not.toContain("gated");
});

test("after a workload, every dashboard query gives numbers", async () => {
  const queries = Object.values(dashboards).flatMap(({ panels }) =>
    panels.flatMap(({ targets }) => targets.map(({ expr }) => expr)),
  );
  const filled = queries.map((expr) => expr.replaceAll("$namespace", ".*").replace(/\$__\w+/g, "5m"));
  let empty = filled;
  for (let round = 0; empty.length > 0 && round < 15; round++) {
    await Promise.all([runFor("broken"), runFor(`fine-${round}`)]);
    await new Promise((resolve) => setTimeout(resolve, 1500));
    const results = await Promise.all(empty.map(query));
    empty = empty.filter((_expr, at) => !results[at].some(({ value }) => Number.isFinite(Number(value[1]))));
  }
  expect(empty).toEqual([]);
});

test("no label holds an id, a pipeline's name or event text", async () => {
  const series = await query('{__name__=~"switchyard_.+"}');
  expect(series.length).toBeGreaterThan(100);
  const values = series.flatMap(({ metric }) => Object.values(metric));
  expect(values.filter((value) => /[0-9a-f]{24}|traced|broken|fine-/.test(value))).toEqual([]);
});

test("a queue that nobody works on shows its depth and age", async () => {
  await servers.matcher.stop();
  await servers.ingest.request("POST", "/hooks/events", { event: "deploy" });
  const waiting = 'switchyard_queue_depth{queue="events"} > 0 and switchyard_queue_age_seconds > 1';
  await until("the queue's age", async () => (await query(waiting)).length > 0);
});

test("the chart holds the dashboards that their script makes", () => {
  const folder = join(CHART, "dashboards");
  const files = readdirSync(folder).map((name) => [name, JSON.parse(readFileSync(join(folder, name), "utf8"))]);
  expect(Object.fromEntries(files)).toEqual(dashboards);
});

test("each alert reads metrics that exist, says what to do, and fires as its test expects", async () => {
  const { rules } = parse(readFileSync(join(CHART, "alerts/rules.yaml"), "utf8")).groups[0];
  const cases = readFileSync(join(import.meta.dirname, "alerts.yaml"), "utf8");
  const exported = (await query('{__name__=~"switchyard_.+"}')).map(({ metric }) => metric.__name__);
  const ofOperator = readFileSync(join(ROOT, "services/operator/src/operator.ts"), "utf8").match(/switchyard_\w+/g);
  for (const { alert, expr, annotations } of rules) {
    expect([...exported, ...ofOperator]).toEqual(expect.arrayContaining(expr.match(/switchyard_\w+/g)));
    expect(annotations.action).toMatch(/\w.*\.$/);
    expect(cases).toContain(`alertname="${alert}"`);
  }
  const { code, stdout, stderr } = await launch("promtool", ["test", "rules", "alerts.yaml"], {
    cwd: import.meta.dirname,
  }).ended;
  expect(code, stdout + stderr).toBe(0);
});
