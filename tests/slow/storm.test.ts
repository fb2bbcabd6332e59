import { expect, onTestFinished, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { startTestNats, until } from "../support/index.ts";

const EVENTS = 10_000;
const RESOURCES = 10;
const cli = useBuiltCli();

const PIPELINE = `pipeline:
  on: cost_spike
  debounce: { key: <+trigger.resource>, window: 10s }
  stages:
    - steps: [echo <+trigger.currentCost>]`;

test("10,000 cost spikes over 10 resources start 10 runs, though one of two dispatchers is killed", async () => {
  const nats = await startTestNats();
  const servers = await Promise.all(
    ["ingest,api", "matcher,executor", "dispatcher", "dispatcher"].map((names) => cli.serve(names, nats.url)),
  );
  onTestFinished(() => Promise.all(servers.map((server) => server.stop())).then(nats.stop));
  const [front, , doomed] = servers;
  expect(
    (await front.request("PUT", "/api/v1/pipelines/analyst", PIPELINE, { "content-type": "application/yaml" })).status,
  ).toBe(201);

  async function sendAllOf(resource) {
    let last;
    for (let currentCost = 1; currentCost <= EVENTS / RESOURCES; currentCost += 1) {
      last = await front.request("POST", "/hooks/events", {
        event: "cost_spike",
        resource: `r${resource}`,
        currentCost,
      });
      expect(last.status).toBe(202);
      // Near the end, so that the events it held come back when their burst is almost over.
      if (resource === 0 && currentCost === 950) void doomed.stop("SIGKILL");
    }
    return last.json.events[0].id;
  }
  const lastEvents = await Promise.all(Array.from({ length: RESOURCES }, (_, resource) => sendAllOf(resource)));

  const runs = async () => (await front.request("GET", "/api/v1/runs?limit=100")).json.items;
  const succeededFor = (all) => (event) =>
    all.some(({ eventId, status }) => eventId === event && status === "succeeded");
  await until("the last event of each resource to run", async () => lastEvents.every(succeededFor(await runs())), 240);
  expect(await runs()).toHaveLength(RESOURCES);
}, 480_000);
