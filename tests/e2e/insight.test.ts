import { createHmac } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { deriveId } from "@switchyard/values";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SERVICES } from "../../apps/cli/src/server/services.ts";
import { useBuiltCli } from "../support/built-cli.ts";
import { describedApi } from "../support/described-api.ts";
import { startTestHost, TEST_TOKEN, testFolder, until } from "../support/index.ts";

const SECRET = "a-webhook-secret";
const cli = useBuiltCli();
let host;
let api;

beforeAll(async () => {
  const services = await Promise.all(
    ["executor", "dispatcher", "matcher", "ingest", "notifier", "api"].map((name) => SERVICES[name]()),
  );
  const channels = { ops: { type: "slack", url: "https://chat.invalid/hook", pipelines: "none" } };
  host = await startTestHost({
    services,
    config: { sources: { hub: { type: "github", secret: SECRET } }, channels },
    settings: { alone: true },
  });
  api = await describedApi(host.request);
});
afterAll(() => host.stop());

const yamlOf = (settings) =>
  JSON.stringify({ pipeline: { clone: false, stages: [{ steps: ["true"] }], ...settings } }, null, 1);
async function store(name, settings) {
  const reply = await api("PUT", `pipelines/${name}`, yamlOf(settings));
  expect(reply.status, reply.text).toBeLessThan(300);
  return reply.json.revision;
}
const send = async (event, fields) =>
  (await host.request("POST", "/hooks/events", { event, ...fields })).json.events[0].id;
const decisions = (id, query = "") =>
  until("decisions", async () => {
    const { decided, items } = (await api("GET", `events/${id}/decisions${query}`)).json;
    return decided && items;
  });
const ended = (id) =>
  until("the run's end", async () => {
    const run = (await api("GET", `runs/${id}`)).json;
    return run.endedAt && run;
  });
const runsOf = async (pipeline) => (await api("GET", `runs?pipeline=${pipeline}`)).json.items;
const run = (...args) => cli.run(args, { env: { SWITCHYARD_URL: host.url, SWITCHYARD_TOKEN: TEST_TOKEN } });
async function say(...args) {
  const { code, stdout, stderr } = await run(...args);
  expect(code, stderr).toBe(0);
  return stdout;
}

describe("explain", () => {
  test("puts matches first, then near misses, clause by clause and as the pipelines then stood", async () => {
    const on = (repos, branches, more) => ({ on: { push: { repos, branches, ...more } } });
    await store("a-other-repo", on("else", "main"));
    await store("b-two-wrong", on("shop", "dev", { paths: "docs/**" }));
    await store("c-one-wrong", on("shop", "dev"));
    await store("d-matches", on("shop", "main"));
    const id = await send("push", { repo: "acme/shop", branch: "main", changedFiles: ["a.ts"] });
    await decisions(id);
    await api("DELETE", "pipelines/c-one-wrong");
    await store("e-later", on("shop", "main"));
    const items = await decisions(id);
    expect(items.map(({ pipeline }) => pipeline)).toEqual(["d-matches", "c-one-wrong", "b-two-wrong", "a-other-repo"]);
    expect(items[1].entries[0].clauses).toContainEqual(
      expect.objectContaining({ filter: "branches", wanted: '"dev"', saw: '"main"', passed: false }),
    );
    expect((await decisions(id, "?pipeline=d-mathces"))[0].reason).toContain('did you mean "d-matches"');
    expect((await api("GET", `events/${items[0].runId}`)).json.detail).toContain(`is a run; its event is ${id}`);
    const second = (await api("GET", `events/${id}/decisions?limit=2`)).json.next;
    expect(await decisions(id, `?cursor=${second}`)).toEqual(items.slice(2));
    expect(await say("explain", id, "--pipeline", "c-one-wrong")).toMatch(
      /skipped +c-one-wrong.*\n.*yes push.repos.*\n.*no +push.branches: wants "dev", saw "main"/,
    );
  });

  test("lists refused deliveries without their bodies or secrets, and counts a flood", async () => {
    const hook = (source, body, signed, event = "push") =>
      host.request("POST", `/hooks/${source}?token=${SECRET}`, body, {
        "x-github-event": event,
        "user-agent": `sender ${SECRET}`,
        "x-hub-signature-256": `sha256=${createHmac("sha256", signed).update(body).digest("hex")}`,
      });
    await hook("hub", "password=hunter2", SECRET);
    await hook("hbu", "{}", SECRET);
    await hook("hub", "{}", SECRET, "ping");
    await Promise.all(Array.from({ length: 60 }, () => hook("hub", "{}", "wrong")));
    await until("every refusal to be counted", async () => (await api("GET", "overview")).json.refused === 62);
    const { json, text } = await api("GET", "refusals?source=hub");
    expect(json.items.at(-1)).toMatchObject({
      status: 422,
      reason: "body: not valid JSON",
      bytes: 16,
      headers: { "x-github-event": "push" },
    });
    expect(json.items[0]).toMatchObject({ status: 401, reason: expect.stringContaining("signature") });
    expect(text).not.toMatch(new RegExp(`hunter2|password|${SECRET}|sha256=|${TEST_TOKEN}`));
    expect(await say("refusals")).toMatch(/hbu +404 .*there is no source "hbu"/);
    expect(await say("refusals", "--ignored")).toMatch(/hub +200 .*ping/);
    expect(await say("sources")).toMatch(/hub +github +\S+ ago \(401\) +\/hooks\/hub/);
    expect((await api("GET", "channels")).json.items).toEqual([
      { name: "ops", type: "slack", pipelines: ["none"], outcomes: ["failed"] },
    ]);
  });

  test("keeps a hundred refusals of a kind, which push no other kind out", async () => {
    const note = (status) =>
      host.bus.deliveries.noteTurnedAway({ at: new Date().toISOString(), source: "busy", status }, true);
    await note(422);
    await Promise.all(Array.from({ length: 130 }, () => note(401)));
    const { items } = (await api("GET", "refusals?source=busy&limit=500")).json;
    expect([items.length, items.at(-1).status]).toEqual([101, 422]);
  });

  test("finds events by word, field, source and time", async () => {
    const old = await send("rollback", { service: "Billing", environment: "prod" });
    await decisions(old);
    const since = new Date(Date.now() + 1).toISOString();
    await until("the clock to move", () => Date.now() > Date.parse(since));
    const recent = await send("rollback", { service: "prod-tools", environment: "qa" });
    const found = async (query) => (await api("GET", `events?type=rollback&${query}`)).json.items.map(({ id }) => id);
    expect(await found("q=prod")).toEqual([recent, old]);
    expect(await found("q=environment=prod")).toEqual([old]);
    expect(await found("q=billing+PROD")).toEqual([old]);
    expect(await found("source=hub")).toEqual([]);
    expect([await found(`since=${since}`), await found(`until=${since}`)]).toEqual([[recent], [old]]);
    expect(await found("since=2020-01-01T10:00:00+01:00&until=9999-12-31")).toEqual([recent, old]);
    expect((await api("GET", "events?since=yesterday")).json.detail).toMatch(/since: must be a duration/);
  });
});

describe("backtest", () => {
  test("counts what a draft would have started, shows what differs, and starts nothing", async () => {
    const revision = await store("costs", { on: { cost_spike: { "threshold-percent": 50 } } });
    const ids = [];
    for (const [resource, increasePercent] of [
      ["a", 20],
      ["a", 30],
      ["b", 60],
      ["c", 25],
      ["d", 5],
      ["skip", 90],
    ]) {
      ids.push(await send("cost_spike", { resource, increasePercent }));
    }
    for (const id of ids) await decisions(id);
    const draft = {
      on: { cost_spike: { "threshold-percent": 10 } },
      if: "${{ trigger.resource != 'skip' }}",
      debounce: { key: "<+trigger.resource>", window: "5m" },
      limit: { runs: 2, per: "1h" },
    };
    const file = cli.write("costs.yaml", yamlOf(draft));
    const result = JSON.parse(await say("backtest", file, "--since", "7d", "--json"));
    expect(result).toMatchObject({
      matched: 5,
      skipped: 1,
      debounced: 1,
      limited: 1,
      wouldStart: 2,
      added: 1,
      removed: 1,
      stored: { revision, wouldStart: 2 },
    });
    expect(result.differences).toMatchObject([
      { eventId: ids[5], draft: { outcome: "skipped" }, stored: { outcome: "started" } },
      { eventId: ids[1], draft: { outcome: "started" }, stored: { reason: expect.stringContaining("at least 50") } },
    ]);
    expect(result.buckets.reduce((sum, { draft }) => sum + draft, 0)).toBe(2);
    expect((await api("POST", "pipelines/costs/backtest", yamlOf(draft))).json.differences).toEqual(result.differences);
    expect(await say("backtest", file)).toMatch(
      /^costs would have started 2 runs.*\nruns +2 +2\n.*1 start only the draft/s,
    );
    expect(await runsOf("costs")).toHaveLength(2);
  });

  test("works out a schedule's ticks, and names a draft's fault by line", async () => {
    const hourly = yamlOf({ on: { schedule: { cron: "0 * * * *" } } });
    const { json } = await api("POST", "pipelines/new/backtest?since=2026-03-01&until=2026-03-03", hourly);
    expect(json).toMatchObject({ wouldStart: 48, ticks: 48, events: 0 });
    const notesFor = async (since) => (await api("POST", `pipelines/new/backtest?since=${since}`, hourly)).json.notes;
    expect([await notesFor("7d"), await notesFor("8d")]).toEqual([[], [expect.stringContaining("kept for 7d")]]);
    const broken = await run(
      "backtest",
      cli.write("broken.yaml", "pipeline:\n  on: pusj\n  stages: [{ steps: [a] }]\n"),
    );
    expect(broken).toMatchObject({ code: 1, stderr: expect.stringMatching(/^broken.yaml:2:7: error: .*"push"/) });
  });

  test("reads large and small events alike, once each", async () => {
    await Promise.all(
      Array.from({ length: 300 }, (_, at) =>
        send("flag_stale", { flag: "f", note: "x".repeat(at % 100 === 0 ? 200_000 : 10) }),
      ),
    );
    expect((await api("POST", "pipelines/new/backtest", yamlOf({ on: "flag_stale" }))).json.wouldStart).toBe(300);
  });
});

describe("replay", () => {
  test("of one event starts only the pipeline named, once for a key, and a dry run stores nothing", async () => {
    await store("hears", { on: { deploy: { services: "cart" } } });
    await store("mended", { on: { deploy: { services: "crat" } } });
    const id = await send("deploy", { service: "cart" });
    const [{ runId }] = await decisions(id);
    await store("mended", { on: { deploy: { services: "cart" } } });
    const dry = await api("POST", `events/${id}/replay`, { dryRun: true });
    expect(dry).toMatchObject({
      status: 200,
      json: {
        decisions: [
          { pipeline: "hears", ranBefore: runId },
          { pipeline: "mended", outcome: "started" },
        ],
      },
    });
    expect((await api("GET", "events?q=service=cart")).json.items).toHaveLength(1);
    for (const _ of [1, 2])
      expect(await say("replay", id, "--pipeline", "mended", "--key", "k")).toMatch(
        /replayed as \w{24}\nstarted +mended/,
      );
    const [copy] = (await api("GET", "events?q=service=cart")).json.items;
    expect(copy).toMatchObject({ replay: { of: id, by: "admin", pipeline: "mended" }, matched: ["mended"] });
    expect(await decisions(copy.id, "?pipeline=hears")).toMatchObject([{ reason: 'this is a replay to "mended"' }]);
    expect([(await runsOf("hears")).length, (await runsOf("mended")).length]).toEqual([1, 1]);
    expect((await api("POST", `events/${id}/replay`, { pipeline: "mendde" })).json.detail).toContain(
      'did you mean "mended"',
    );
  });

  test("keeps a stranger's event waiting for approval", async () => {
    const id = await send("pull_request", { repo: "acme/forked", action: "opened", fork: true, trusted: false });
    await store("forks", { on: { pull_request: { repos: "forked" } } });
    const [{ runId }] = await decisions((await api("POST", `events/${id}/replay`, {})).json.id, "?pipeline=forks");
    expect((await api("GET", `runs/${runId}`)).json.status).toBe("waiting");
    expect((await api("GET", "overview?since=1h")).json.waiting).toBe(1);
  });

  test("of a period goes in order and in pages, and replays no replay", async () => {
    const ids = [];
    for (let at = 0; at < 505; at++) ids.push(await send("canary", { service: at % 250 === 0 ? "wanted" : "other" }));
    await decisions(ids.at(-1));
    await store("late", { on: { canary: { services: "wanted" } } });
    const all = JSON.parse(await say("replay", "--since", "1h", "--type", "canary", "--dry-run", "--json"));
    expect([all.items.map(({ of }) => of), all.runs]).toEqual([ids, 3]);
    const period = { since: "1h", pipeline: "late" };
    const { json } = await api("POST", "replays", period);
    expect(json.items.map(({ of }) => of)).toEqual([ids[0], ids[250], ids[500]]);
    for (const { id } of json.items) expect(await decisions(id)).toMatchObject([{ outcome: "started" }]);
    expect((await api("POST", "replays", { ...period, dryRun: true })).json.items).toHaveLength(3);
    expect((await api("POST", "replays", { ...period, type: "canry" })).json.detail).toContain('did you mean "canary"');
  });
});

test("a retry from the failed stage keeps earlier outputs, and a whole one runs everything", async () => {
  const [count, mended] = ["count", "mended"].map((name) => join(testFolder(), name));
  const stages = [
    {
      id: "build",
      steps: [
        {
          id: "make",
          run: `echo >> ${count}; echo tag=v7 > $DRONE_OUTPUT; echo key=hush-hush > $HARNESS_OUTPUT_SECRET_FILE`,
        },
      ],
    },
    {
      id: "ship",
      steps: [
        `test -e ${mended}; echo "<+stages.build.steps.make.outputs.tag> <+stages.build.steps.make.outputs.key>"`,
      ],
    },
  ];
  await store("flaky", { on: { deploy: { services: "flaky" } }, limit: { runs: 1, per: "1h" }, stages });
  await store("after", { on: { pipeline_failed: { pipelines: "flaky" } } });
  const first = await ended((await decisions(await send("deploy", { service: "flaky" })))[0].runId);
  expect([first.status, existsSync(count)]).toEqual(["failed", true]);
  writeFileSync(mended, "");
  expect(await say("runs", "retry", first.id, "--from", "failed", "--follow")).toBe("v7 ***\n");
  const second = await ended((await runsOf("flaky"))[0].id);
  expect(second).toMatchObject({ retryOf: first.id, number: 2, cause: "retry of #1 from its failed stage, by admin" });
  expect(second.tree.children).toMatchObject([
    { name: "build", keptFrom: first.id, needs: [] },
    { name: "ship", status: "succeeded", needs: ["0"] },
  ]);
  expect(readFileSync(count, "utf8")).toBe("\n");
  expect((await api("POST", `runs/${second.id}/retry`, { from: "failed" })).status).toBe(409);

  const retry = async () => (await api("POST", `runs/${first.id}/retry`, {}, { "idempotency-key": "once" })).json.id;
  const whole = await retry();
  await ended(whole);
  expect([await retry(), readFileSync(count, "utf8")]).toEqual([whole, "\n\n"]);
  const [follower] = await until("the chained run", async () =>
    (await runsOf("after")).length > 0 ? runsOf("after") : undefined,
  );
  expect((await ended(follower.id)).causes).toMatchObject([
    { pipeline: "flaky", runId: first.id, number: 1, status: "failed" },
  ]);
  expect((await api("GET", "overview")).json.failing).toEqual([{ pipeline: "flaky", failed: 1, runs: 3 }]);
});

test("asking for a retry while one is under way gives that one", async () => {
  await store("gated", { approval: true });
  const { id } = (await api("POST", "pipelines/gated/runs")).json;
  await api("POST", `runs/${id}/reject`);
  await ended(id);
  const replies = await Promise.all([1, 2].map(() => api("POST", `runs/${id}/retry`)));
  expect(new Set([...replies, await api("POST", `runs/${id}/retry`)].map(({ json }) => json.id)).size).toBe(1);
  expect((await runsOf("gated")).map(({ status }) => status)).toEqual(["waiting", "failed"]);
});

test("revisions can be listed, compared and rolled back, also after a delete", async () => {
  const revisions = [await store("edited", { on: "release" }), await store("edited", { on: "create" })];
  expect(await say("pipelines", "diff", "edited")).toMatch(/\n- +"on": "release"\n\+ +"on": "create"\n/);
  const stale = await api("PUT", "pipelines/edited", yamlOf({ on: "delete" }), { "if-match": String(revisions[0]) });
  expect(stale).toMatchObject({ status: 412, json: { detail: `"edited" is at revision ${revisions[1]} now` } });
  expect((await api("POST", "pipelines/edited/rollback")).json.restored).toBe(revisions[0]);
  expect((await api("GET", "pipelines/edited")).json.on).toBe("release");
  await api("DELETE", "pipelines/edited");
  await say("pipelines", "rollback", "edited", String(revisions[1]));
  const { items, next } = (await api("GET", "pipelines/edited/revisions?limit=3")).json;
  expect(items.map(({ deleted, savedBy }) => [deleted, savedBy])).toEqual([
    [false, "admin"],
    [true, "admin"],
    [false, "admin"],
  ]);
  expect(
    (await api("GET", `pipelines/edited/revisions?cursor=${next}`)).json.items.map(({ revision }) => revision),
  ).toEqual(revisions.toReversed());
  expect((await api("GET", `pipelines/edited/diff?from=${revisions[1]}`)).json.diff).toBe("");
  expect((await api("GET", `pipelines/edited/revisions/${revisions[0]}`)).json.yaml).toContain("release");
  expect((await api("GET", `pipelines/other/revisions/${revisions[0]}`)).status).toBe(404);
});

test("a badge is public only once asked for, follows a branch, and leaves pull requests out", async () => {
  const filter = { repos: "badged" };
  await store("shown", {
    on: { push: filter, pull_request: filter },
    stages: [{ steps: ['test "<+trigger.branch>" = main'] }],
  });
  const badge = (query = "") =>
    fetch(`${host.url}/badges/shown.svg${query}`).then(async (reply) => `${reply.status} ${await reply.text()}`);
  expect(await badge()).toMatch(/^404/);
  expect(await say("pipelines", "badge", "shown", "--label", "<b>&")).toBe(`![shown](${host.url}/badges/shown.svg)\n`);
  expect(await badge()).toMatch(/^200 <svg.*&lt;b&gt;&amp;: no runs/);
  for (const [type, branch] of [
    ["push", "dev"],
    ["push", "main"],
    ["pull_request", "fix"],
  ]) {
    await ended(
      (
        await decisions(
          await send(type, { repo: "badged", branch, ...(type !== "push" && { pullReq: 1 }) }),
          "?pipeline=shown",
        )
      )[0].runId,
    );
  }
  expect([await badge(), await badge("?branch=dev")]).toEqual([
    expect.stringContaining("passing"),
    expect.stringContaining("failing"),
  ]);
  await api("DELETE", "pipelines/shown");
  await store("shown", {});
  expect((await api("GET", "pipelines/shown/badge")).json.enabled).toBe(false);
});

test("dead letters can be listed, read, redriven and dropped, and an unreadable event hides no other", async () => {
  const revision = await store("revived", { on: { deploy: { services: "revived" } } });
  const eventId = await send("deploy", { service: "nobody" });
  const { nats, js } = host.bus.events.stream.link;
  await js.publish(`switchyard.events.${deriveId("poison")}`, "not an event");
  const letters = host.bus.deadLetters.stream;
  const bury = (stream, key, value) =>
    letters.create(`${stream}.${key}`, {
      v: 1,
      stream: `switchyard-${stream}`,
      subject: `switchyard.${stream}.${key}`,
      headers: { "Nats-Expected-Last-Subject-Sequence": "99" },
      body: Buffer.from(JSON.stringify(value)).toString("base64"),
      error: "a fault since mended",
      failedAt: new Date().toISOString(),
    });
  await until("the poison to be buried", async () => (await api("GET", "overview")).json.deadLetters === 1);
  const runId = deriveId("revived");
  await bury("run-requests", runId, {
    v: 1,
    kind: "request",
    runId,
    eventId,
    pipeline: "revived",
    revision,
    reason: "it matched",
  });
  const unmatched = {
    ...(await host.bus.events.get(eventId)),
    id: deriveId("unmatched"),
    trigger: { service: "revived" },
  };
  await host.bus.decisions.record(unmatched.id, {
    v: 1,
    storeRevision: 0,
    matches: [],
    error: "it could not be matched",
  });
  await host.bus.events.add(unmatched);
  await bury("events", unmatched.id, unmatched);
  await nats.flush();

  const [, , poison] = (await api("GET", "dead-letters")).json.items;
  expect((await api("GET", `dead-letters/${poison.id}`)).json).toMatchObject({ queue: "events", body: "not an event" });
  expect((await api("GET", "events?q=nobody")).json.items).toHaveLength(1);
  expect((await api("GET", "events?limit=5")).json.items).toHaveLength(5);
  const redriven = await run("dead-letters", "redrive", "--all");
  expect(redriven).toMatchObject({ code: 1, stderr: expect.stringContaining("can only be dropped") });
  await until(
    "both runs",
    async () => (await runsOf("revived")).filter(({ status }) => status === "succeeded").length === 2,
  );
  expect(await say("dead-letters", "drop", poison.id)).toContain("dropped");
  expect((await api("GET", "dead-letters")).json).toEqual({ items: [], next: null });
});

test("the OpenAPI document is valid, and describes what the other routes give", async () => {
  const { json } = await api("GET", "openapi.json");
  expect(await new Validator().validate(json)).toEqual({ valid: true });
  const ids = Object.values(json.paths).flatMap((methods) =>
    Object.values(methods).map(({ operationId }) => operationId),
  );
  expect(new Set(ids).size).toBe(ids.length);
  await api("PUT", "secrets/one", { value: "x" });
  await api("PUT", "connectors/one", { type: "github", token: "x" });
  await api("PUT", "rules/one", { text: "x" });
  await api("POST", "tokens", { name: "one", role: "viewer", expiresIn: "1h" });
  await api("POST", "keys/rotate");
  expect((await api("POST", "validate", "pipeline: {}")).json.valid).toBe(false);
  for (const [path, { get }] of Object.entries(json.paths)) {
    if (get && !path.includes("{")) expect((await api("GET", path.replace("/api/v1/", ""))).status, path).toBe(200);
  }
});
