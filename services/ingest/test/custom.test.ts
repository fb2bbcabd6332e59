import { readFileSync } from "node:fs";
import { standardSignature } from "@switchyard/forges";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { hmac, SECRET } from "../../../tests/sources/support/payloads.ts";
import { startTestHost } from "../../../tests/support/index.ts";
import { ingest } from "../src/index.ts";

const example = (name) =>
  parse(readFileSync(new URL(`../../../examples/sources/${name}.yaml`, import.meta.url), "utf8"));
const bearer = { authorization: `Bearer ${SECRET}` };

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeAll(async () => {
  vi.stubEnv("ALERTMANAGER_TOKEN", SECRET);
  vi.stubEnv("GRAFANA_WEBHOOK_SECRET", SECRET);
  const { sources, eventTypes } = example("alertmanager");
  const rule = {
    event: "<+header['X-Kind']>",
    id: "id-<+payload.id>",
    fields: { service: "<+payload.name>", canaryPercent: "<+payload.share>" },
  };
  Object.assign(sources, example("grafana").sources, {
    single: { type: "custom", secret: SECRET, header: "X-Pass", events: [rule] },
    standard: { type: "custom", secret: SECRET, auth: "standard-webhooks" },
  });
  host = await startTestHost({ services: [ingest], config: { sources, eventTypes } });
});
afterAll(() => host.stop());

const eventsOf = (reply) => Promise.all(reply.json.events.map(({ id }) => host.bus.events.get(id)));
const alert = (fingerprint, labels, status = "firing") => ({
  status,
  fingerprint,
  labels,
  startsAt: "2026-01-01T00:00:00Z",
});

test("the Alertmanager example gives an event for each alert, once", async () => {
  const alerts = [
    alert("1", { alertname: "Slow", service: "pay", slo: "latency" }),
    alert("2", { alertname: "Disk" }, "resolved"),
  ];
  const events = await eventsOf(await host.request("POST", "/hooks/alertmanager", { version: "4", alerts }, bearer));
  expect(events).toMatchObject([
    { type: "alert", trigger: { name: "Slow", status: "firing", labels: { slo: "latency" } } },
    { type: "alert", trigger: { name: "Disk", status: "resolved" } },
    { type: "slo_breach", trigger: { service: "pay", sloName: "latency" } },
  ]);
  expect(JSON.parse(events[1].payload)).toEqual(alerts[1]);
  const later = await host.request("POST", "/hooks/alertmanager", { alerts: [alert("3", {}), alerts[0]] }, bearer);
  expect(later.json.events.map(({ duplicate }) => duplicate)).toEqual([false, true, true]);
});

test("the Grafana example checks the signature and skips resolved alerts", async () => {
  const post = (alerts, secret = SECRET) => {
    const text = JSON.stringify({ alerts });
    return host.request("POST", "/hooks/grafana", text, { "x-grafana-alerting-signature": hmac(text, secret) });
  };
  const firing = { ...alert("1", { alertname: "Errors" }), values: { B: 0.25 } };
  expect(await eventsOf(await post([firing]))).toMatchObject([
    { type: "slo_breach", trigger: { sloName: "Errors", currentValue: 0.25 } },
  ]);
  expect((await post([firing], "wrong")).status).toBe(401);
  expect(await post([alert("1", {}, "resolved")])).toMatchObject({ status: 200, json: { events: [] } });
  expect((await post("none")).json.detail).toBe("events.0.each: expected a list");
  expect((await post(Array(1001).fill(firing))).json.detail).toMatch(/limit of 1000/);
});

test("a rule renders once, checks types, and makes no id from nothing", async () => {
  const post = (body, kind = "canary") =>
    host.request("POST", "/hooks/single", body, { "x-pass": SECRET, "x-kind": kind });
  const [event] = await eventsOf(await post({ name: "<+header['x-kind']>" }));
  expect([event.trigger, event.headers["x-pass"]]).toEqual([{ service: "<+header['x-kind']>" }, undefined]);
  expect((await post({ name: "another" })).json.events[0].duplicate).toBe(false);
  expect((await post({ share: "half" })).json.problems).toMatchObject([{ field: "events.0.canaryPercent" }]);
  expect((await post({}, "canry")).json.detail).toMatch(/did you mean "canary"/);
});

test("without rules it takes plain events, and a Standard Webhooks id is the delivery id", async () => {
  const [text, time] = ['{"event":"deploy"}', String(Math.floor(Date.now() / 1000))];
  const headers = {
    "webhook-id": "m1",
    "webhook-timestamp": time,
    "webhook-signature": standardSignature("m1", time, text, SECRET),
  };
  const post = (body) => host.request("POST", "/hooks/standard", body, headers);
  expect([(await post(text)).json.events[0].duplicate, (await post(text)).json.events[0].duplicate]).toEqual([
    false,
    true,
  ]);
  expect((await post(`${text} `)).status).toBe(401);
});

test("a rule for an unknown event type stops the start", async () => {
  const sources = { a: { type: "custom", secret: SECRET, events: [{ event: "deplyo" }] } };
  await expect(startTestHost({ services: [ingest], config: { sources }, nats: host.nats })).rejects.toThrow(
    /sources.a.events.0.event.*"deploy"/,
  );
});
