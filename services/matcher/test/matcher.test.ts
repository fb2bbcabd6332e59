import { randomUUID } from "node:crypto";
import { envelopeOf, manualEvent, postedEvents } from "@switchyard/events";
import { FORGES, forgeDrafts } from "@switchyard/forges";
import { runIdFor } from "@switchyard/values";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { linkedPages, Reply, startMock } from "../../../tests/sources/support/mock-server.ts";
import {
  bitbucketPull,
  commit,
  forgeHeaders,
  gitHubBodies,
  gitLabPush,
  NEW,
  OLD,
  ZERO,
} from "../../../tests/sources/support/payloads.ts";
import { startTestHost, until } from "../../../tests/support/index.ts";
import { matcher } from "../src/index.ts";

const hub = gitHubBodies();
const ROOT = "/api/v3/repos/acme/app";

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeEach(async () => {
  host = await startTestHost({ services: [matcher] });
});
afterEach(() => host.stop());

const store = (name, on) => host.bus.pipelines.put(name, { yaml: JSON.stringify(on), on: JSON.stringify(on) });
const posted = (body) => postedEvents({ text: JSON.stringify(body) })[0];
const decisionOn = ({ id }) => until("a decision", () => host.bus.decisions.get(id));

async function decide(envelope) {
  await host.bus.events.add(envelope);
  const decision = await decisionOn(envelope);
  const { trigger } = await host.bus.events.get(envelope.id);
  return { ...decision, trigger, started: decision.matches.map(({ pipeline }) => pipeline) };
}

function webhook(forge, kind, body, connector = undefined) {
  const options = { hasConnector: connector !== undefined, identity: [], trustedActors: [] };
  const arrival = { source: forge, forge, connector, deliveryId: randomUUID(), receivedAt: new Date().toISOString() };
  return forgeDrafts(FORGES.get(forge), forgeHeaders(forge, kind, ""), body, options).map((draft) =>
    envelopeOf(arrival, draft),
  );
}

async function forgeWith(routes) {
  const mock = await startMock(routes);
  await host.bus.connectors.put("forge", { open: { url: mock.url }, hidden: { token: "t0ken" }, only: {} });
  return mock;
}

test("a write that was answered applies to the very next event", async () => {
  for (let round = 0; round < 15; round += 1) {
    const { revision } = await store("p", { deploy: { services: `s${round}` } });
    const event = posted({ event: "deploy", service: `s${round}` });
    expect(await decide(event)).toMatchObject({
      storeRevision: revision,
      matches: [{ revision, runId: runIdFor(event.id, "p") }],
    });
  }
  await host.bus.pipelines.delete("p");
  expect((await decide(posted({ event: "deploy", service: "s14" }))).started).toEqual([]);
});

test("a manual start is for its pipeline alone", async () => {
  await store("listens", "workflow_dispatch");
  await host.bus.pipelines.put("silent", { yaml: "" });
  const event = manualEvent({ pipeline: "silent", inputs: {}, deliveryId: "1", receivedAt: new Date().toISOString() });
  expect((await decide(event)).started).toEqual(["silent"]);
});

test("after a crash between the decision and its requests, the stored decision is carried out", async () => {
  await store("newer", "deploy");
  const event = posted({ event: "deploy" });
  const match = { pipeline: "older", revision: 1, runId: runIdFor(event.id, "older"), reason: "then" };
  await host.bus.decisions.record(event.id, { v: 1, storeRevision: 1, matches: [match] });
  const requests = [];
  const worker = await host.bus.runInputs.work({ concurrency: 1, handle: async (input) => void requests.push(input) });
  await host.bus.events.add(event);
  await until(
    "a request, and no more to come",
    async () => requests.length > 0 && (await host.bus.events.toMatch.depth()) === 0,
  );
  await worker.stop();
  expect(requests).toEqual([{ v: 1, kind: "request", eventId: event.id, ...match }]);
});

describe("paths", () => {
  beforeEach(async () => {
    await store("api", { push: { paths: "api/**" }, pull_request: { paths: "api/**" } });
    await store("web", { push: { paths: "web/**" }, pull_request: { paths: "web/**" } });
  });

  test("on the first push of a branch goes by its difference from the default branch, else runs", async () => {
    const firstPush = (connector) =>
      webhook("github", "push", hub.push({ ref: "refs/heads/new", before: ZERO, commits: [] }), connector)[0];
    const mock = await forgeWith({ [`GET ${ROOT}/compare/main...${NEW}`]: { files: [{ filename: "api/a" }] } });
    expect(await decide(firstPush("forge"))).toMatchObject({ started: ["api"], trigger: { changedFiles: ["api/a"] } });
    mock.faults.push(new Reply(200, { files: [] }));
    expect((await decide(firstPush("forge"))).started).toEqual(["api", "web"]);
    expect((await decide(firstPush())).started).toEqual(["api", "web"]);
  });

  test("counts every commit of a push, listed or not, and every page of a pull request", async () => {
    const commits = [commit(OLD, "api/a"), commit(NEW, "README")];
    expect((await decide(webhook("github", "push", hub.push({ commits }))[0])).started).toEqual(["api"]);
    const files = [...Array(120).fill({ filename: "README" }), { filename: "web/last" }];
    await forgeWith({
      "GET /api/v4/projects/acme%2Fapp/repository/compare": { diffs: [{ old_path: "web/x", new_path: "web/x" }] },
      [`GET ${ROOT}/pulls/7/files`]: linkedPages(files, "per_page", 100),
    });
    expect((await decide(webhook("gitlab", "", gitLabPush({ total_commits_count: 30 }), "forge")[0])).started).toEqual([
      "web",
    ]);
    expect((await decide(webhook("github", "pull_request", hub.pullRequest(), "forge")[0])).started).toEqual(["web"]);
  });

  test("does not hold back a tag, whose deletion on GitLab starts only `delete`", async () => {
    await store("cleanup", "delete");
    const tagPush = (changes) =>
      webhook("gitlab", "", gitLabPush({ object_kind: "tag_push", ref: "refs/tags/v1", ...changes }));
    const startedBy = async (events) => (await Promise.all(events.map(decide))).flatMap(({ started }) => started);
    expect(await startedBy(tagPush({ before: ZERO }))).toEqual(["api", "web"]);
    expect(await startedBy(tagPush({ after: ZERO }))).toEqual(["cleanup"]);
  });

  test("runs when the forge keeps failing or the connector is missing, and notes why", async () => {
    await forgeWith({ [`GET ${ROOT}/compare/${OLD}...${NEW}`]: new Reply(500) });
    const forced = (connector) => decide(webhook("github", "push", hub.push({ forced: true }), connector)[0]);
    expect(await forced("forge")).toMatchObject({
      started: ["api", "web"],
      notes: [expect.stringMatching(/changed files.*500/)],
    });
    expect(await forced("absent")).toMatchObject({
      started: ["api", "web"],
      notes: [expect.stringMatching(/no connector "absent"/)],
    });
  });
});

test("a pull request's skip marker and a short commit id are looked up", async () => {
  await store("ci", "pull_request");
  await forgeWith({
    [`GET ${ROOT}/commits/${NEW}`]: { sha: NEW, commit: { message: "Typo [skip ci]" } },
    [`GET /2.0/repositories/dev/app/commit/${NEW.slice(0, 12)}`]: { hash: NEW, message: "Fix" },
  });
  expect((await decide(webhook("github", "pull_request", hub.pullRequest(), "forge")[0])).started).toEqual([]);
  const [fork] = webhook("bitbucket", "pullrequest:created", bitbucketPull(NEW.slice(0, 12), "dev/app"), "forge");
  expect(await decide(fork)).toMatchObject({ started: ["ci"], trigger: { commitSha: NEW, trusted: false } });
});

test("a pull request on Gogs is held at its branch's commit", async () => {
  await store("ci", "pull_request");
  await forgeWith({ "GET /api/v1/repos/dev/app/branches/fix": { commit: { id: NEW, message: "Fix" } } });
  const pull = { number: 7, head_branch: "fix", head_repo: { id: 2, full_name: "dev/app" }, base_repo: { id: 1 } };
  const [event] = webhook("gogs", "pull_request", { ...hub.pullRequest(), pull_request: pull }, "forge");
  expect((await decide(event)).trigger).toMatchObject({ commitSha: NEW, trusted: false });
});

test.each([
  ["a writer on the repository's own branch", { permission: "write" }, hub.pull(), true],
  ["a reader", { permission: "read" }, hub.pull(), false],
  ["a writer on a fork's code", { permission: "admin" }, hub.pull({ id: 2 }), false],
  ["someone whose access the forge will not tell", new Reply(403), hub.pull(), false],
])("a mention by %s gets its head and its trust from the forge", async (_who, access, pull, trusted) => {
  await store("review", "comment_mention");
  await forgeWith({ [`GET ${ROOT}/pulls/7`]: pull, [`GET ${ROOT}/collaborators/dev/permission`]: access });
  const [, mention] = webhook("github", "issue_comment", hub.comment("@review"), "forge");
  expect(await decide(mention)).toMatchObject({
    started: ["review"],
    trigger: { trusted, commitSha: NEW, ref: "refs/pull/7/head" },
  });
});

test("a Harness failure gets its repository from Harness, before `repos` is tested", async () => {
  await store("fix", { pipeline_failed: { repos: "app", branches: "main" } });
  const summary = { moduleInfo: { ci: { repoName: "app", branch: "main" } } };
  const mock = await forgeWith({
    "GET /pipeline/api/pipelines/execution/v2/e1": { data: { pipelineExecutionSummary: summary } },
  });
  const event = posted({ event: "pipeline_failed", executionId: "e1", accountId: "acc" });
  expect((await decide({ ...event, connector: "forge", lookups: ["execution"] })).started).toEqual(["fix"]);
  expect(mock.requests).toMatchObject([{ headers: { "x-api-key": "t0ken" }, query: { accountIdentifier: "acc" } }]);
});

test("a forge that hangs holds up no other event, and is not asked for one that starts nothing", async () => {
  await store("ci", [{ push: { branches: "main" } }, "deploy"]);
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const mock = await forgeWith({ [`GET ${ROOT}/compare/${OLD}...${NEW}`]: () => released.then(() => ({ files: [] })) });
  const forced = (ref) => webhook("github", "push", hub.push({ ref, forced: true }), "forge")[0];
  const waiting = Array.from({ length: 80 }, () => forced("refs/heads/main"));
  await Promise.all(waiting.map((event) => host.bus.events.add(event)));
  await until("a lookup", () => mock.requests.length > 0);
  expect((await decide(posted({ event: "deploy" }))).started).toEqual(["ci"]);
  expect((await decide(forced("refs/heads/other"))).facts).toBeUndefined();
  expect(await host.bus.decisions.get(waiting[0].id)).toBeUndefined();
  release();
  for (const event of waiting) expect((await decisionOn(event)).matches).toHaveLength(1);
});
