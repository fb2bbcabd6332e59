import { randomUUID } from "node:crypto";
import { envelopeOf, mentionDrafts } from "@switchyard/events";
import { expect, onTestFinished, test } from "vitest";
import { Reply, startMock } from "../../../tests/sources/support/mock-server.ts";
import { NEW } from "../../../tests/sources/support/payloads.ts";
import { saveRun } from "../../../tests/sources/support/runs.ts";
import { startTestHost, until } from "../../../tests/support/index.ts";
import { notifier } from "../src/index.ts";

const STATUSES = `POST /api/v3/repos/acme/app/statuses/${NEW}`;
const COMMENTS = "POST /api/v3/repos/acme/app/issues/7/comments";

async function start(forge, config = {}, nats = undefined) {
  const host = await startTestHost({
    services: [notifier],
    config,
    nats,
    settings: { publicUrl: "https://ci.example.com" },
  });
  onTestFinished(host.stop);
  const { bus } = host;
  await bus.connectors.put("hub", { open: { url: forge.url }, hidden: { token: "t0ken" }, only: {} });
  const count = async (result) => {
    const lines = (await host.request("GET", "/metrics")).text.matchAll(
      new RegExp(`^switchyard_reports_total.*"${result}"\\} (\\d+)`, "gm"),
    );
    return [...lines].reduce((sum, [, value]) => sum + Number(value), 0);
  };
  return {
    nats: host.nats,
    count,
    async event(type) {
      const arrival = {
        source: "github",
        forge: "github",
        connector: "hub",
        deliveryId: randomUUID(),
        receivedAt: new Date().toISOString(),
      };
      const event = envelopeOf(arrival, { type, trigger: { repo: "acme/app", commitSha: NEW, pullReq: 7 } });
      await bus.events.add(event);
      return event;
    },
    async reach(event, status, { pipeline = "ci", ...fields } = {}) {
      const runId = await saveRun(bus, event, pipeline, status, fields);
      await bus.runNotices.send(runId, { v: 1, runId, status });
      return runId;
    },
    notice: (runId, status) => bus.runNotices.send(runId, { v: 1, runId, status }),
    idle: () =>
      until("empty queues", async () => (await bus.runNotices.depth()) + (await bus.reports.due.depth()) === 0),
  };
}

test("with two replicas, a slow forge and late notices, an older state never lands on a newer one", async () => {
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const landed = [];
  const land = async ({ json }) => {
    if (json.state === "pending") await released;
    return landed.push(json);
  };
  const forge = await startMock({ [STATUSES]: land });
  const one = await start(forge);
  await start(forge, {}, one.nats);
  const [first, second] = [await one.event("push"), await one.event("push")];

  await one.reach(second, "running", { number: 2 });
  await until("the pending status", () => forge.requests.length > 0);
  const runId = await one.reach(second, "succeeded", { number: 2 });
  await one.notice(runId, "queued");
  await one.reach(first, "failed", { number: 1 });
  release();
  await until("the final status", () => landed.length > 1);
  await one.notice(runId, "running");
  await one.idle();
  expect(landed).toMatchObject([
    { state: "pending" },
    { state: "success", context: "switchyard/ci/push", target_url: `https://ci.example.com/api/v1/runs/${runId}` },
  ]);
});

test("a mention gets one answer, with the outcome and a link, after a fault too", async () => {
  const forge = await startMock({ [COMMENTS]: new Reply(201) });
  const service = await start(forge);
  const event = await service.event("comment_mention");
  forge.faults.push(new Reply(502));
  await service.reach(event, "running");
  const runId = await service.reach(event, "failed", { reason: "@ci said so" });
  await until("the answer", async () => (await service.count("delivered")) === 1);
  await service.notice(runId, "failed");
  await service.idle();
  expect(forge.requests.map(({ route }) => route)).toEqual([COMMENTS, COMMENTS]);
  const { body } = forge.requests[1].json;
  expect(body).toContain(`\`ci\` failed: [run 1](https://ci.example.com/api/v1/runs/${runId})`);
  expect(mentionDrafts({ type: "issue_comment", trigger: { commentBody: `@ci ${body}` } })).toEqual([]);
});

test("channels hear only their pipelines and outcomes", async () => {
  const mock = await startMock({ "POST /all": {}, "POST /deploys": {} });
  const channels = {
    all: { type: "slack", url: `${mock.url}/all` },
    deploys: { type: "slack", url: `${mock.url}/deploys`, pipelines: "deploy-*", outcomes: ["succeeded", "waiting"] },
  };
  const service = await start(mock, { channels });
  for (const [pipeline, status] of [
    ["ci", "succeeded"],
    ["ci", "failed"],
    ["deploy-web", "waiting"],
    ["deploy-web", "running"],
  ]) {
    await service.reach(await service.event("deploy"), status, { pipeline });
  }
  await service.idle();
  expect(mock.requests.map(({ route, json }) => `${route} ${json.text.split("\n")[0]}`).sort()).toEqual([
    "POST /all ci #1 failed",
    "POST /deploys deploy-web #1 waits for approval",
  ]);
});

test("a dead channel delays no other and gets everything later, and a refusal is given up", async () => {
  let revive: () => void;
  const revived = new Promise<void>((resolve) => {
    revive = resolve;
  });
  const arrived = new Set();
  const mock = await startMock({ "POST /live": {}, "POST /dead": () => revived.then(() => new Reply(503)) });
  const webhook = (path) => ({ type: "webhook", secret: "s", url: `${mock.url}/${path}` });
  const service = await start(mock, {
    channels: { live: webhook("live"), dead: webhook("dead"), gone: webhook("gone") },
  });
  for (let run = 0; run < 12; run += 1) await service.reach(await service.event("deploy"), "failed");
  await until("the live channel", async () => (await service.count("delivered")) === 12);
  mock.routes["POST /dead"] = ({ headers }) => arrived.add(headers["webhook-id"]).size;
  revive();
  await until("the revived channel", () => arrived.size === 12);
  await until("the refusals", async () => (await service.count("given-up")) === 12);
  const sentTo = (path) => mock.requests.filter(({ route }) => route === `POST /${path}`).length;
  expect([sentTo("live"), sentTo("gone")]).toEqual([12, 12]);
});
