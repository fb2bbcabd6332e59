import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startGitServer } from "../../services/executor/test/git-server.ts";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, startTestNats, TEST_TOKEN, until } from "../support/index.ts";
import { Reply, startMock } from "./support/mock-server.ts";
import { deliver, gitHubBodies, SECRET } from "./support/payloads.ts";

const cli = useBuiltCli();
const API = "/repos/acme/app";

/** A repository behind a password, whose pull request 7 can be moved. */
async function startRepository() {
  const root = join(cli.folder, "git");
  const folder = join(root, "acme/app.git");
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const git = (...args) => execFileSync("git", [...identity, ...args], { cwd: folder, encoding: "utf8" }).trim();
  cli.write("git/acme/app.git/version", "");
  git("init", "-q");
  const server = await startGitServer(root, { credentials: { username: "x-access-token", password: "t0ken" } });
  onTestFinished(server.stop);
  function pushToPullRequest(version) {
    cli.write("git/acme/app.git/version", `version ${version}\n`);
    git("add", "version");
    git("commit", "-qm", version);
    git("update-ref", "refs/pull/7/head", "HEAD");
    return git("rev-parse", "HEAD");
  }
  return { url: server.url, pushToPullRequest };
}

test("a fork's pull request waits, runs the approved commit and reports; a writer's mention is answered", async () => {
  const repository = await startRepository();
  const hub = gitHubBodies(`${repository.url}/acme/app.git`);
  const approved = repository.pushToPullRequest("one");
  const pullAt = (sha, headRepo) => ({ ...hub.pull(headRepo), head: { ...hub.pull(headRepo).head, sha } });
  const forge = await startMock({
    [`GET ${API}/pulls/7/files`]: [{ filename: "version" }],
    [`GET ${API}/collaborators/dev/permission`]: { permission: "write" },
    [`POST ${API}/statuses/${approved}`]: new Reply(201),
    [`POST ${API}/issues/7/comments`]: new Reply(201),
    "POST /slack": {},
  });
  const config = {
    publicUrl: "https://ci.example.com",
    sources: { github: { type: "github", secret: SECRET, connector: "hub" } },
    channels: { approvals: { type: "slack", url: `${forge.url}/slack`, outcomes: "waiting" } },
  };
  const file = cli.write("config.yaml", JSON.stringify(config));
  const server = await cli.up(["--config", file, "--data-dir", "data"], { env: { SWITCHYARD_TOKEN: TEST_TOKEN } });
  const request = httpClient(server.url, TEST_TOKEN);
  await request("PUT", "/api/v1/connectors/hub", {
    type: "github",
    url: repository.url,
    apiUrl: forge.url,
    token: "t0ken",
  });
  const on = [{ pull_request: { paths: "version" } }, "comment_mention"];
  await request("PUT", "/api/v1/pipelines/review", { pipeline: { on, stages: [{ steps: ["cat version"] }] } });

  const runOf = ({ json }, status) =>
    until(
      `a run that is ${status}`,
      async () => (await request("GET", `/api/v1/runs?event=${json.events.at(-1).id}&status=${status}`)).json.items[0],
    );
  const logOf = async ({ id }) => (await request("GET", `/api/v1/runs/${id}/logs`)).text;
  const posted = (part) =>
    forge.requests.filter(({ route }) => route.startsWith("POST") && route.includes(part)).map(({ json }) => json);

  const opened = await deliver(request, "github", "pull_request", {
    ...hub.pullRequest(),
    pull_request: pullAt(approved, { id: 2 }),
  });
  const waiting = await runOf(opened, "waiting");
  await until("the call for approval", () => posted("slack").length > 0 && posted("statuses").length > 0);
  const later = repository.pushToPullRequest("two");
  await request("POST", `/api/v1/runs/${waiting.id}/approve`, {});
  expect(await logOf(await runOf(opened, "succeeded"))).toContain("version one");
  await until("the final status", () => posted("statuses").at(-1).state === "success");
  const moved = { ...hub.pullRequest(), action: "synchronize", pull_request: pullAt(later, { id: 2 }) };
  await runOf(await deliver(request, "github", "pull_request", moved), "waiting");

  forge.routes[`GET ${API}/pulls/7`] = pullAt(later);
  const mention = await runOf(
    await deliver(request, "github", "issue_comment", hub.comment("@review please")),
    "succeeded",
  );
  expect(await logOf(mention)).toContain("version two");
  const { body } = await until("the answer", () => posted("comments")[0]);
  expect(body).toContain(`succeeded: [run 3](https://ci.example.com/api/v1/runs/${mention.id})`);
  expect(server.output.stdout + server.output.stderr).not.toMatch(new RegExp(`t0ken|${SECRET}`));
  await server.stop();
}, 120_000);

test("two ingest processes fire a real tick once", async () => {
  const nats = await startTestNats();
  const servers = await Promise.all(
    ["ingest", "ingest,matcher,dispatcher,executor,api"].map((names) => cli.serve(names, nats.url)),
  );
  onTestFinished(() => Promise.all(servers.map((server) => server.stop())).then(nats.stop));
  const { request } = servers[1];
  const pipeline = {
    on: { schedule: { cron: "* * * * *", name: "beat" } },
    stages: [{ steps: ["echo <+trigger.scheduleName>"] }],
  };
  await request("PUT", "/api/v1/pipelines/clock", { pipeline });
  const run = await until(
    "a run",
    async () => (await request("GET", "/api/v1/runs?status=succeeded")).json.items[0],
    120,
  );
  expect((await request("GET", `/api/v1/runs/${run.id}/logs`)).text).toContain("beat");
  const times = (await request("GET", "/api/v1/events")).json.items.map(({ trigger }) => trigger.scheduledAt);
  expect(new Set(times).size).toBe(times.length);
}, 240_000);

test("`channels test` sends one message, and fails with the receiver's answer", async () => {
  const mock = await startMock({ "POST /good": {} });
  const channels = Object.fromEntries(
    ["good", "bad"].map((name) => [name, { type: "discord", url: `${mock.url}/${name}` }]),
  );
  const channelsCommand = (...args) =>
    cli.run(["channels", ...args, "--config", cli.write("channels.yaml", JSON.stringify({ channels }))]);
  expect(await channelsCommand("test", "good")).toMatchObject({ code: 0 });
  expect(mock.requests[0].json.content).toContain('a test of channel "good"');
  expect(await channelsCommand("test", "bad")).toMatchObject({ code: 1, stderr: expect.stringContaining("gave 404") });
  expect(await channelsCommand("test", "godo")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('did you mean "good"'),
  });
  expect(JSON.parse((await channelsCommand("list", "--json")).stdout).items).toHaveLength(2);
});
