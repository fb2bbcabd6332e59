import { randomBytes } from "node:crypto";
import { standardSignature } from "@switchyard/forges";
import { parseConfig } from "@switchyard/service";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import {
  bitbucketPull,
  deliver,
  forgeHeaders,
  gitHubBodies,
  gitLabPush,
  SECRET,
} from "../../../tests/sources/support/payloads.ts";
import { startTestHost, TEST_TOKEN, until } from "../../../tests/support/index.ts";
import { ingest } from "../src/index.ts";

const SIGNING_KEY = `whsec_${Buffer.from("a signing key").toString("base64")}`;
const hub = gitHubBodies();
const sources = {
  github: { type: "github", secret: [SECRET, "the-next-secret", ""], connector: "hub" },
  gitea: { type: "gitea", secret: SECRET },
  gitlab: { type: "gitlab", secret: [SECRET, SIGNING_KEY] },
  bitbucket: { type: "bitbucket", secret: SECRET },
};

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeAll(async () => {
  host = await startTestHost({ services: [ingest], config: { sources } });
});
afterAll(() => host.stop());

const stored = (reply, index = 0) => host.bus.events.get(reply.json.events[index].id);

describe("/hooks/events", () => {
  test("stores before it answers, and knows a repeat", async () => {
    const send = () =>
      host.request("POST", "/hooks/events", { event: "deploy", service: "pay" }, { "idempotency-key": "k" });
    const [first, second] = [await send(), await send()];
    expect([first.status, first.json.events]).toEqual([
      202,
      [{ id: expect.any(String), type: "deploy", duplicate: false }],
    ]);
    expect(second.json.events).toEqual([{ ...first.json.events[0], duplicate: true }]);
    expect(await stored(first)).toMatchObject({ source: "events", trigger: { service: "pay" } });
  });

  test("answers bad input with its cause", async () => {
    const post = (body, headers) => host.request("POST", "/hooks/events", body, headers);
    expect((await post({ event: "deploy" }, { authorization: "Bearer wrong" })).status).toBe(401);
    expect(await post("{")).toMatchObject({ status: 422, json: { problems: [{ field: "body" }] } });
    expect(await post()).toMatchObject({ status: 422 });
    expect(await post({ event: "canary", canaryPercent: [] })).toMatchObject({
      status: 422,
      json: { problems: [{ field: "canaryPercent" }] },
    });
    expect((await post("{}", { "content-encoding": "gzip" })).status).toBe(415);
    expect((await host.request("POST", "/hooks/nowhere", {})).status).toBe(404);
  });

  test("reads a body as editors save it", async () => {
    const text = '\uFEFF{\r\n"event": "deploy", "service": "é"}\r\n';
    for (const encoding of ["utf8", "utf16le"] as const) {
      const reply = await host.request("POST", "/hooks/events", Buffer.from(text, encoding), {
        "content-type": "text/plain",
      });
      expect((await stored(reply)).trigger).toEqual({ service: "é" });
    }
  });

  test("keeps no credential from the headers", async () => {
    const headers = {
      cookie: "a=b",
      "x-api-key": "k",
      "x-copy": TEST_TOKEN,
      "x-original-uri": "/?token=t",
      "x-team": "pay",
    };
    const kept = (await stored(await host.request("POST", "/hooks/events", { event: "deploy" }, headers))).headers;
    expect(["authorization", ...Object.keys(headers)].filter((name) => name in kept)).toEqual(["x-team"]);
  });
});

describe("a forge's webhook", () => {
  test("is taken with any secret of the list, and with no other", async () => {
    const statusWith = async (secret) => (await deliver(host.request, "github", "push", hub.push(), { secret })).status;
    expect(await Promise.all([SECRET, "the-next-secret", "wrong", ""].map(statusWith))).toEqual([202, 202, 401, 401]);
    expect((await host.request("POST", "/hooks/github", hub.push(), { "x-github-event": "push" })).status).toBe(401);
  });

  test("names its forge and connector, or why it is not used", async () => {
    expect(await stored(await deliver(host.request, "github", "push", hub.push()))).toMatchObject({
      forge: "github",
      connector: "hub",
    });
    expect(await deliver(host.request, "github", "ping", {})).toMatchObject({
      status: 200,
      json: { events: [], ignored: "a ping" },
    });
    expect(await deliver(host.request, "github", "push", hub.push({ ref: 1 }))).toMatchObject({
      status: 422,
      json: { problems: [{ field: "ref" }] },
    });
  });

  test("may be a form, which GitHub signs whole and Gitea signs inside", async () => {
    const json = JSON.stringify(hub.push({ ref: "refs/heads/a+b é" }));
    const form = new URLSearchParams({ payload: json }).toString();
    for (const [forge, signed] of [
      ["github", form],
      ["gitea", json],
    ]) {
      const headers = { "content-type": "application/x-www-form-urlencoded", ...forgeHeaders(forge, "push", signed) };
      const event = await stored(await host.request("POST", `/hooks/${forge}`, form, headers));
      expect([event.trigger.branch, event.payload]).toEqual(["a+b é", json]);
    }
  });

  test("loses a secret that its body holds", async () => {
    const event = await stored(await deliver(host.request, "gitea", "push", hub.push({ secret: SECRET })));
    expect(JSON.stringify(event)).not.toContain(SECRET);
  });

  test("from GitLab may be signed, if recently", async () => {
    const text = JSON.stringify(gitLabPush());
    const statusAt = async (age) => {
      const time = String(Math.floor(Date.now() / 1000) - age);
      const signature = `v1,other ${standardSignature("m1", time, text, SIGNING_KEY)}`;
      const headers = { "webhook-id": "m1", "webhook-timestamp": time, "webhook-signature": signature };
      return (await host.request("POST", "/hooks/gitlab", text, headers)).status;
    };
    expect([await statusAt(0), await statusAt(3600)]).toEqual([202, 401]);
  });

  test("from Bitbucket is `synchronize` only when the head moved", async () => {
    const action = async (kind, hash) =>
      (await stored(await deliver(host.request, "bitbucket", `pullrequest:${kind}`, bitbucketPull(hash)))).trigger
        .action;
    const actions = [await action("created", "a1"), await action("updated", "a1"), await action("updated", "b2")];
    expect(actions).toEqual(["opened", "edited", "synchronize"]);
  });

  test("by the connector's own user mentions nobody", async () => {
    await host.bus.connectors.put("hub", { open: { type: "github", username: "ci" }, hidden: {}, only: {} });
    const count = async (login) =>
      (await deliver(host.request, "github", "issue_comment", hub.comment("@review", { sender: { login } }))).json
        .events.length;
    expect([await count("dev"), await count("ci")]).toEqual([2, 1]);
  });

  test("larger than a bus message is stored whole", async () => {
    const text = JSON.stringify(hub.push({ filler: randomBytes(3 * 1024 * 1024).toString("base64") }));
    const send = () =>
      host.request("POST", "/hooks/github", text, forgeHeaders("github", "push", text, { id: "large" }));
    const reply = await until("a 202", async () => (await send()).json.events && send());
    expect((await stored(reply)).payload === text).toBe(true);
  });
});

test("past the size limit is 413, without the bus is 503, and a resend then is one event", async () => {
  const own = await startTestHost({ services: [ingest], limits: { bodyBytes: 1024 } });
  onTestFinished(own.stop);
  const send = (service) =>
    own.request("POST", "/hooks/events", { event: "deploy", service }, { "idempotency-key": "k" });
  expect(await send("x".repeat(2000))).toMatchObject({
    status: 413,
    json: { detail: expect.stringContaining("1 KiB") },
  });
  await own.nats.halt();
  expect((await send("pay")).status).toBe(503);
  await own.nats.resume();
  await until("a 202", async () => (await send("pay")).status === 202);
  expect((await own.bus.events.page({ limit: 10 })).items).toHaveLength(1);
});

test.each([
  ["a: { type: githb, secret: s }", /did you mean "github"/],
  ['a: { type: github, secret: "" }', /secret: is required/],
  ["a: { type: github }", /sources.a.secret/],
  ["a: { type: github, secret: s, conector: c }", /did you mean "connector"/],
  ["events: { type: github, secret: s }", /built-in/],
  ["a: { type: custom, secret: s, events: [{ event: deploy, if: paylod.x }] }", /did you mean "payload"/],
])("the source %s is refused", (line, message) => {
  expect(() => parseConfig({ file: "c.yaml", text: `sources:\n  ${line}`, env: {} }, [ingest])).toThrow(message);
});

test("a secret that YAML would read as a number keeps its text", () => {
  const text = "sources:\n  a: { type: github, secret: 0123 }";
  const { sources } = parseConfig({ file: "c.yaml", text, env: {} }, [ingest]).services[0].config;
  expect(sources.a.open({}).secrets).toEqual(["0123"]);
});

test("a sender's token gets 503, not 401, while the bus is down", async () => {
  const own = await startTestHost({ services: [ingest] });
  onTestFinished(own.stop);
  const token = await own.bus.tokens.create({
    name: "ci",
    role: "sender",
    createdAt: new Date().toISOString(),
    createdBy: "admin",
  });
  const send = () => own.request("POST", "/hooks/events", { event: "deploy" }, { authorization: `Bearer ${token}` });
  expect((await send()).status).toBe(202);
  await own.nats.halt();
  expect((await send()).status).toBe(503);
});
