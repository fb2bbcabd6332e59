import { expect, test } from "vitest";
import { says, startYard } from "./yard.ts";

const on = ["push", "pull_request"];
const PROJECTS = Object.fromEntries(
  ["", "api/", "web/", "web/admin/", "web/admin/deep/"].map((folder) => [
    `${folder}.harness/ci.yaml`,
    says(`in-${folder}`, on),
  ]),
);

test("the changed files select configs as each option says", async () => {
  const config = { repositories: { monorepos: { allow: "acme/app", fallback: true, depth: 1 } } };
  const yard = await startYard({ config, runsSteps: false });
  const { repository } = yard;
  repository.commit({ ...PROJECTS, ".consider": "\ufeff# projects\r\n./api/.harness/\r\n\r\n.harness/ci.yaml\r\n" });
  expect((await yard.enable()).json.pipelines).toHaveLength(5);
  repository.commit({ "web/admin/src/page.ts": "", "api/main.go": "" });
  const pushed = await yard.push();
  const decisions = await yard.decisions(pushed);
  expect(
    Object.values(decisions).map(
      ({ pipeline, outcome, reason }) => `${pipeline} ${outcome}: ${reason.replace(/ at \w+/, "")}`,
    ),
  ).toEqual([
    'app.api.ci started: api/.harness/ci.yaml; "api/main.go" changed; it listens to push',
    'app.web.admin.ci started: web/admin/.harness/ci.yaml; "web/admin/src/page.ts" changed; it listens to push',
    'app skipped: .harness/ is not selected: a nearer config is selected for "api/main.go"',
    'app.web skipped: web/.harness/ is not selected: a nearer config is selected for "web/admin/src/page.ts"',
    'app.web.admin.deep skipped: web/admin/deep/.harness/ is not selected: no file changed in "web/admin/deep"',
  ]);
  const reasonFor = async (name) => (await yard.decisions(pushed, `?pipeline=${name}`))[name].reason;
  expect(await reasonFor("app.web.ci")).toBe(decisions["app.web"].reason);
  expect(await reasonFor("app.api.other")).toContain("has such a pipeline");

  const startedWith = async (monorepo) => {
    await yard.enable({ monorepo });
    return (await yard.started(await yard.push({ ref: "refs/heads/fix" }))).join(" ").replace(/app\.|\.ci/g, "");
  };
  expect(await startedWith({ select: "first" })).toBe("api");
  expect(await startedWith({ select: "all" })).toBe("api ci web.admin web");
  expect(await startedWith({ select: "off" })).toBe("ci");
  expect(await startedWith({ considerFile: ".consider" })).toBe("api ci");
  await yard.enable({ monorepo: { considerFile: ".missing" } });
  expect((await yard.decisions(await yard.push()))["app.missing"]).toMatchObject({
    outcome: "error",
    reason: ".missing:1:1: there is no such file at this commit",
  });
  repository.commit({});
  expect(await startedWith({})).toBe("api ci web");
  expect(await startedWith({ depth: 2 })).toBe("api ci web.admin web");
  expect(await startedWith({ fallback: false })).toBe("");
});

test("1,000 changed files in 40 projects cost a handful of calls, and fewer the second time", async () => {
  const yard = await startYard({ runsSteps: false });
  const { repository, forge, hub } = yard;
  repository.commit(PROJECTS);
  await yard.enable({ monorepo: { select: "nearest" } });
  repository.git("checkout", "-qb", "fix");
  const files = Array.from({ length: 1000 }, (_, at) =>
    at < 40 ? [`p${at}/.harness/ci.yaml`, says(`p${at}`, at === 0 ? on : "release")] : [`p${at % 40}/src/${at}`, ""],
  );
  const head = repository.commit(Object.fromEntries(files));
  repository.git("update-ref", "refs/pull/7/head", head);
  const pull = hub.pullRequest();
  pull.pull_request.head.sha = head;

  async function costOf(send) {
    forge.requests.length = 0;
    repository.server.requests.length = 0;
    const read = Object.values(await yard.decisions(await send())).filter(({ pipeline }) =>
      /^app\.p\d+\.ci$/.test(pipeline),
    );
    expect([read.length, read[0].outcome]).toEqual([40, "started"]);
    const fetches = repository.server.requests.filter(({ path }) => path.endsWith("info/refs"));
    return { api: forge.requests.length, git: fetches.length };
  }
  const push = (listed) => () => yard.push({ ref: "refs/heads/fix", listed });
  expect(await costOf(push(true))).toEqual({ api: 1, git: 2 });
  expect(await costOf(push(true))).toEqual({ api: 0, git: 0 });
  expect(await costOf(push(false))).toEqual({ api: 1, git: 1 });
  expect(await costOf(() => yard.send("pull_request", pull))).toEqual({ api: 4, git: 2 });
});

test("plain git needs no forge, and finds the changed files itself", async () => {
  const yard = await startYard();
  const { repository } = yard;
  const before = repository.commit({
    "web/.harness/ci.yaml": says("web"),
    "api/.harness/ci.yaml": says("echo <+trigger.changedFiles> <+trigger.defaultBranch>"),
  });
  await yard.enable({ gitUrl: repository.url, connector: "hub", monorepo: { select: "nearest" } });
  const commitSha = repository.commit({ "api/main.go": "" });
  const event = { event: "push", repo: "acme/app", branch: "main", commitSha, baseCommitSha: before };
  const pushed = await yard.post(event);
  expect(await yard.started(pushed)).toEqual(["app.api.ci"]);
  expect((await yard.run(pushed, "app.api.ci")).log).toMatch(/api\/main.go.* main\n/);
  await yard.synced(commitSha);

  repository.git("tag", "-am", "First", "v1");
  expect(await yard.started(await yard.post({ event: "push", repo: "acme/app", tag: "v1" }))).toEqual([
    "app.api.ci",
    "app.web.ci",
  ]);
  const lost = await yard.decisions(await yard.post({ ...event, branch: "gone", commitSha: "c".repeat(40) }));
  expect(lost.app).toMatchObject({ outcome: "error", reason: expect.stringContaining("git fetch failed") });
  expect(yard.forge.requests).toEqual([]);
});
