import { once } from "node:events";
import { hasStandardSignature } from "@switchyard/forges";
import { AddressGuard } from "@switchyard/service";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { describe, expect, onTestFinished, test } from "vitest";
import { Reply, startMock } from "../../../tests/sources/support/mock-server.ts";
import { configShape } from "../src/config.ts";
import { messageAbout } from "../src/message.ts";

const BRANCH = "@everyone <!channel> <@123> [x](y)\r\nBcc: else@example.com";
const RUN = {
  id: "r1",
  pipeline: "ci",
  number: 3,
  status: "failed",
  reason: "step failed",
  eventId: "e1",
  eventType: "push",
};
const MAIL = { from: "ci@example.com", to: ["a@example.com", "b@example.com"] };

function send(config, trigger = { branch: BRANCH }, guard = new AddressGuard("notifications.allowedHosts", [])) {
  const message = messageAbout(RUN, trigger, "https://ci.example.com");
  return configShape.channels.parse({ one: config }).one.send(message, { signal: new AbortController().signal, guard });
}

async function sentBy(config, path = "/hook") {
  const mock = await startMock({ [`POST ${path}`]: {} });
  await send({ ...config, url: `${mock.url}/hook` });
  const [request] = mock.requests;
  return { ...request, form: Object.fromEntries(new URLSearchParams(request.body)) };
}

async function startSmtp(options = {}) {
  const received = [];
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    onAuth: ({ username, password }, _session, done) =>
      done(password === "pw" ? null : new Error("no"), { user: username }),
    onData(stream, { envelope }, done) {
      const to = envelope.rcptTo.map(({ address }) => address);
      simpleParser(stream).then((mail) => done(null, String(received.push({ to, mail }))), done);
    },
    ...options,
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise((done) => server.close(done)));
  const config = {
    type: "smtp",
    host: "127.0.0.1",
    port: server.server.address().port,
    username: "u",
    password: "pw",
    ...MAIL,
  };
  return { received, config };
}

describe("smtp", () => {
  test("delivers, and event text adds no header or recipient", async () => {
    const { received, config } = await startSmtp();
    await send({ ...config, tls: "none" });
    const [{ to, mail }] = received;
    expect([to, mail.subject, mail.bcc]).toEqual([MAIL.to, "ci #3 failed", undefined]);
    expect(mail.text).toContain("[x](y) Bcc: else@example.com");
    expect(mail.text).toContain("https://ci.example.com/api/v1/runs/r1");
  });

  test("sends nothing in clear unless told to", async () => {
    const { received, config } = await startSmtp();
    await expect(send(config)).rejects.toThrow(/STARTTLS/);
    expect(received).toEqual([]);
  });

  test.each([
    [451, expect.any(Number)],
    [550, undefined],
  ])("takes %d as it is meant", async (responseCode, retryAt) => {
    const { config } = await startSmtp({
      onRcptTo: (_to, _session, done) => done(Object.assign(new Error("no"), { responseCode })),
    });
    await expect(send({ ...config, tls: "none" })).rejects.toMatchObject({ retryAt });
  });
});

test("sendgrid", async () => {
  expect(await sentBy({ type: "sendgrid", apiKey: "key", ...MAIL }, "/v3/mail/send")).toMatchObject({
    headers: { authorization: "Bearer key" },
    json: {
      personalizations: [{ to: MAIL.to.map((email) => ({ email })) }],
      subject: "ci #3 failed",
      content: [{ type: "text/plain" }],
    },
  });
});

test("mailgun", async () => {
  expect(
    await sentBy({ type: "mailgun", apiKey: "key", domain: "mg.example.com", ...MAIL }, "/v3/mg.example.com/messages"),
  ).toMatchObject({
    headers: { authorization: `Basic ${btoa("api:key")}` },
    form: { to: MAIL.to.join(","), subject: "ci #3 failed" },
  });
});

test("pushover", async () => {
  const { form } = await sentBy({ type: "pushover", token: "t", user: "u" }, "/1/messages.json");
  expect(form).toMatchObject({
    token: "t",
    user: "u",
    title: "ci #3 failed",
    message: expect.stringContaining("reason: step failed"),
  });
});

test("slack and discord ping nobody", async () => {
  const { json: slack } = await sentBy({ type: "slack" });
  expect(slack.text).toContain("&lt;!channel&gt;");
  expect(slack.text).not.toMatch(/[<>]|@\w/);
  const { json: discord } = await sentBy({ type: "discord" });
  expect(discord.allowed_mentions).toEqual({ parse: [] });
  expect(discord.content).toContain("\\[x\\]\\(y\\)");
  expect(discord.content).not.toMatch(/@\w/);
});

test("a webhook is signed with each secret", async () => {
  const { headers, body, json } = await sentBy({ type: "webhook", secret: ["old", "new"] });
  expect(["old", "new", "other"].map((secret) => hasStandardSignature(headers, Buffer.from(body), secret))).toEqual([
    true,
    true,
    false,
  ]);
  expect(json).toMatchObject({ type: "run.failed", data: { ...RUN, trigger: { branch: BRANCH } } });
});

test("a failure says when to try again, and never shows the URL's secret path", async () => {
  const mock = await startMock();
  const failure = (reply) => {
    mock.faults.push(reply);
    return send({ type: "slack", url: `${mock.url}/services/s3cret` }).catch((error) => error);
  };
  const started = Date.now();
  expect((await failure(new Reply(429, {}, { "retry-after": "120" }))).retryAt).toBeGreaterThanOrEqual(
    started + 120_000,
  );
  expect((await failure("drop")).retryAt).toBeDefined();
  const final = await failure(new Reply(404, "Cannot POST /services/s3cret"));
  expect([final.retryAt, final.message]).toEqual([undefined, expect.not.stringContaining("s3cret")]);
});

describe("an address that an event supplies", () => {
  const resolvingTo =
    (...addresses) =>
    async () =>
      addresses.map((address) => ({ address, family: address.includes(":") ? 6 : 4 }));
  const callback = { type: "webhook", secret: "s", urlFrom: "callback" };

  // The guard only judges here: nothing connects to these addresses.
  test.each([
    "127.0.0.1",
    "10.1.2.3",
    "172.16.0.1",
    "192.168.0.1",
    "169.254.10.10",
    "100.64.0.1",
    "0.0.0.0",
    "::1",
    "fe80::1",
    "fd12::1",
    "::ffff:10.0.0.1",
    "64:ff9b::a00:1",
    "2002:a00:1::",
    "::a00:1",
  ])("may not resolve to %s, even beside a public one", async (address) => {
    const guard = new AddressGuard("notifications.allowedHosts", [], resolvingTo("93.184.215.14", address));
    await expect(guard.addressesOf(new URL("http://hooks.test/"))).rejects.toThrow(/not a public address/);
  });

  test("may be public, or allowed by name or range", async () => {
    const admits = (allowed, address) =>
      new AddressGuard("notifications.allowedHosts", allowed, resolvingTo(address))
        .addressesOf(new URL("http://a.corp.test/"))
        .then(
          () => true,
          () => false,
        );
    expect([
      await admits([], "93.184.215.14"),
      await admits(["*.corp.test"], "10.0.0.1"),
      await admits(["10.0.0.0/24"], "10.0.0.1"),
    ]).toEqual([true, true, true]);
    expect([await admits(["corp.test"], "10.0.0.1"), await admits(["10.0.0.0/24"], "10.0.1.1")]).toEqual([
      false,
      false,
    ]);
  });

  test("does not reach loopback in any spelling, until that is allowed, and then follows no redirect", async () => {
    const mock = await startMock({ "POST /done": {} });
    const guard = (allowed) => new AddressGuard("notifications.allowedHosts", allowed, resolvingTo("127.0.0.1"));
    const call = (host, allowed) => send(callback, { callback: `http://${host}:${mock.port}/done` }, guard(allowed));
    for (const host of ["127.0.0.1", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]", "hooks.test"]) {
      await expect(call(host, [])).rejects.toThrow(/not a public address/);
    }
    expect(mock.requests).toEqual([]);
    await call("hooks.test", ["127.0.0.1"]);
    mock.faults.push(new Reply(307, {}, { location: "/done" }));
    await expect(call("hooks.test", ["hooks.test"])).rejects.toThrow(/gave 307/);
    expect(mock.requests).toHaveLength(2);
  });
});
