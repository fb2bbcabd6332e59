import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { Reply } from "../../../tests/sources/support/mock-server.ts";
import { SECRET } from "../../../tests/sources/support/payloads.ts";
import { until } from "../../../tests/support/index.ts";
import { says, startYard } from "./yard.ts";

test("a push runs the files of its own commit, once, and a stranger's pull request those of the base", async () => {
  const yard = await startYard();
  const { repository, hub, call } = yard;
  const on = ["push", "pull_request"];
  repository.commit({ ".harness/ci.yaml": says("echo base sees $(cat data)", on), ".drone.yml": "", data: "old" });
  const enabled = await yard.enable();
  expect([enabled.status, enabled.json.pipelines]).toEqual([201, [{ name: "app.ci", file: ".harness/ci.yaml" }]]);
  expect((await yard.enable()).status).toBe(200);
  expect(yard.forge.hooks).toMatchObject([{ config: { url: "https://ci.example.com/hooks/github", secret: SECRET } }]);
  await call("PUT", "pipelines/central", says("central"));

  repository.git("checkout", "-qb", "fix");
  const head = repository.commit({
    ".harness/ci.yaml": Buffer.from(`\ufeff${JSON.stringify(says("echo head sees $(cat data)", on))}\r\n`, "utf16le"),
    ".harness/tags.yaml": says("tags", { push: { tags: "v*" } }),
    data: "new",
  });
  const delivery = { ref: "refs/heads/fix", id: randomUUID() };
  const pushed = await yard.push(delivery);
  await yard.push(delivery);
  expect(await yard.decisions(pushed)).toMatchObject({
    "app.ci": { outcome: "started", reason: `.harness/ci.yaml at ${head.slice(0, 7)}; it listens to push` },
    "app.tags": {
      outcome: "skipped",
      reason: expect.stringContaining('tags wants "v*"'),
      entries: [{ event: "push", clauses: [{ filter: "tags", passed: false }] }],
    },
    "app.drone.yml": { reason: ".drone.yml is not read, as .harness/ comes before it" },
    central: { outcome: "started" },
  });
  expect((await yard.run(pushed, "app.ci")).log).toContain("head sees new");
  // A crash after the decision brings the read back.
  await yard.host.bus.repositories.reads.sendNow(pushed, { v: 1, name: "app", eventId: pushed, since: 0, failures: 0 });
  await until("the repeat", async () => (await yard.host.bus.repositories.reads.due.depth()) === 0);
  expect((await call("GET", `runs?event=${pushed}`)).json.items).toHaveLength(2);

  repository.git("update-ref", "refs/pull/7/head", head);
  const body = hub.pullRequest({ id: 2, full_name: "stranger/app" });
  body.pull_request.head.sha = head;
  // Its sender has some say in which commit a forge calls the base.
  body.pull_request.base.sha = head;
  const { runId, reason } = (await yard.decisions(await yard.send("pull_request", body)))["app.ci"];
  expect(reason).toContain("of the base branch");
  expect((await call("POST", `runs/${runId}/approve`, {})).status).toBe(202);
  expect((await yard.outcome(runId)).log).toContain("base sees new");

  expect((await call("DELETE", "repos/app")).json).toEqual({ name: "app" });
  expect([yard.forge.hooks, (await call("GET", "pipelines/app.ci")).status]).toEqual([[], 404]);
  expect(await yard.started(await yard.push({ ref: "refs/heads/fix" }))).toEqual(["central"]);
});

test("the default branch is stored as it is now, and a broken file fails with its line", async () => {
  const yard = await startYard();
  const { repository, call } = yard;
  const on = ["push", "cost_spike", { schedule: { cron: "0 3 * * *" } }];
  repository.commit({ data: "checked out" });
  await yard.enable();
  const older = repository.commit({ ".harness/ci.yaml": says("one", on), ".harness/old.yaml": says("old", on) });
  const newer = repository.commit({ ".harness/ci.yaml": says("cat data", on), ".harness/old.yaml": null });
  expect(await yard.started(await yard.push({ after: newer }))).toEqual(["app.ci"]);
  expect(await yard.started(await yard.push({ after: older }))).toEqual(["app.ci", "app.old"]);
  await until("the syncs", async () => (await yard.host.bus.repositories.reads.due.depth()) === 0);
  expect((await call("GET", "pipelines")).json.items).toMatchObject([{ name: "app.ci", on }]);
  expect((await call("PUT", "pipelines/app.ci", says("mine"))).status).toBe(409);

  const broken = repository.commit({ ".harness/ci.yaml": "pipeline:\n  on: push\n  stagse: []\n" });
  const { outcome, reason } = (await yard.decisions(await yard.push()))["app.ci"];
  expect([outcome, reason]).toEqual(["error", expect.stringMatching(/^\.harness\/ci\.yaml:3:3: unknown key "stagse"/)]);
  const status = await until("a status", () =>
    yard.forge.requests.find(({ route }) => route.endsWith(`statuses/${broken}`)),
  );
  expect(status.json).toMatchObject({ state: "failure", description: expect.stringContaining(".harness/ci.yaml:3:3") });
  await yard.synced(broken);
  expect((await call("GET", "repos/app")).json.problems).toEqual([reason]);
  const spike = await yard.post({ event: "cost_spike", resource: "prod" });
  expect(await yard.run(spike, "app.ci")).toMatchObject({ log: expect.stringContaining("checked out") });

  repository.commit({ ".harness/ci.yaml": null });
  expect((await yard.decisions(await yard.push())).app.reason).toContain("has no pipeline file");
  await until("its removal", async () => (await call("GET", "pipelines/app.ci")).status === 404);
});

test("a sync that is overtaken does not store what it read", async () => {
  const yard = await startYard({ runsSteps: false });
  const { repository, forge, call } = yard;
  repository.commit({});
  await yard.enable();
  repository.commit({ ".harness/old.yaml": says("old") });
  let release;
  const hold = () =>
    new Promise((resolve) => {
      release = resolve;
    });
  forge.gate.before = ({ route }) => (route.endsWith("old.yaml") ? hold() : undefined);
  const slow = call("POST", "repos/app/sync");
  await until("the slow read", () => release);
  repository.commit({ ".harness/old.yaml": null, ".harness/new.yaml": says("new") });
  await call("POST", "repos/app/sync");
  release();
  await slow;
  expect(await yard.host.bus.pipelines.namesEverUsed()).toEqual(["app.new"]);
});

test("an outage delays an event and loses none, and a forge that hangs holds up no other", async () => {
  const yard = await startYard({ runsSteps: false });
  const { repository, forge, call } = yard;
  repository.commit({ ".harness/ci.yaml": says("ci") });
  await yard.enable();
  await call("PUT", "pipelines/costs", says("costs", "cost_spike"));
  repository.commit({ data: "" });
  let mend;
  const hanging = new Promise((resolve) => {
    mend = resolve;
  });
  forge.gate.before = () => hanging;
  const pushed = await yard.push({ ref: "refs/heads/fix" });
  expect(await yard.started(await yard.post({ event: "cost_spike" }))).toEqual(["costs"]);
  mend(new Reply(502));
  await until("the cause", async () => (await call("GET", "repos/app")).json.problems[0]?.includes("gave 502"));
  expect((await call("GET", `events/${pushed}/decisions`)).json.decided).toBe(false);
  forge.gate.before = undefined;
  expect(await yard.started(pushed)).toEqual(["app.ci"]);
  expect((await call("GET", "repos/app")).json.problems).toEqual([]);

  repository.commit({ data: "more" });
  forge.gate.before = () => new Reply(401, { message: "Bad credentials" });
  expect(
    (await yard.decisions(await yard.push({ ref: "refs/heads/fix" }), "?pipeline=app.ci"))["app.ci"],
  ).toMatchObject({
    outcome: "error",
    reason: expect.stringContaining("Bad credentials"),
  });
});

test("a template beside a pipeline counts at the same commit, before a stored one, and for no other pipeline", async () => {
  const yard = await startYard();
  const { repository, call } = yard;
  const template = (step) => ({ template: { step } });
  const using = { pipeline: { on: "push", clone: false, stages: [{ steps: [{ template: { uses: "greet" } }] }] } };
  await call("PUT", "templates/greet", template("echo stored"));
  await call("PUT", "pipelines/central", using);
  repository.commit({
    ".harness/ci.yaml": using,
    ".harness/greet.yaml": template({ template: { uses: "word" } }),
    ".harness/word.yaml": template("echo first"),
  });
  expect((await yard.enable()).json).toMatchObject({ pipelines: [{ name: "app.ci" }], problems: [] });
  const second = repository.commit({ ".harness/word.yaml": template("echo second") });
  const pushed = await yard.push();
  expect((await yard.run(pushed, "app.ci")).log).toContain("second");
  expect((await yard.run(pushed, "central")).log).toContain("stored");

  await yard.synced(second);
  repository.commit({ ".harness/word.yaml": "template:\n  step: [" });
  expect((await yard.run(await yard.push(), "app.ci")).reason).toMatch(/^\.harness\/ci\.yaml:.*"word", line 2/);
  const manual = await call("POST", "pipelines/app.ci/runs", {});
  expect((await yard.outcome(manual.json.id)).log).toContain("second");
});
