import { expect, test } from "vitest";
import { until } from "../../../tests/support/index.ts";
import { says, startYard } from "./yard.ts";

const withSteps = (steps, stage = {}) => ({ pipeline: { on: "push", stages: [{ ...stage, steps }] } });

test("a repository's pipelines reach only what is granted to it", async () => {
  const yard = await startYard();
  const { repository, call } = yard;
  await call("PUT", "secrets/ours", { value: "granted-value", only: { repos: ["acme/*"] } });
  await call("PUT", "secrets/theirs", { value: "other-value", only: { repos: ["acme/other"] } });
  await call("PUT", "secrets/plain", { value: "plain-value" });
  repository.git("clone", "-q", "--bare", ".", "../other.git");
  const files = {
    ours: says("test <+secrets.ours> = granted-value"),
    theirs: says("echo <+secrets.theirs>"),
    plain: says("echo <+secrets.plain>"),
    named: withSteps(["true"], { clone: { repo: "<+trigger.repo>" } }),
    sibling: withSteps(["true"], { clone: { repo: "acme/other" } }),
    later: withSteps(["true", { clone: { path: "again" } }]),
    submodule: withSteps(["true"], { clone: { submodules: true } }),
    privileged: withSteps([{ run: { container: { image: "docker", privileged: true }, script: "true" } }]),
  };
  const first = repository.commit({});
  repository.git("push", "-q", "../other.git", "main");
  await yard.enable();
  repository.commit({
    ...Object.fromEntries(Object.entries(files).map(([name, file]) => [`.harness/${name}.yaml`, file])),
    ".gitmodules": '[submodule "other"]\n\tpath = other\n\turl = ../other.git\n',
  });
  repository.git("update-index", "--add", "--cacheinfo", `160000,${first},other`);
  repository.git("commit", "-qm", "Add a submodule");
  const pushed = await yard.push();
  const reasons = {};
  for (const name of Object.keys(files)) {
    const { status, reason, log } = await yard.run(pushed, `app.${name}`);
    reasons[name] = status === "succeeded" ? status : `${reason} ${log}`;
  }
  const refusal = (what) => expect.stringContaining(`${what} is not allowed for the repository "acme/app"`);
  expect(reasons).toEqual({
    ours: "succeeded",
    theirs: refusal('the secret "theirs"'),
    plain: refusal('the secret "plain"'),
    named: "succeeded",
    sibling: refusal('the connector "hub"'),
    later: expect.stringContaining("could not read Username"),
    submodule: expect.stringContaining("could not read Username"),
    privileged: expect.stringContaining("needs: switchyard repos add acme/app --privileged"),
  });
  const toOther = repository.server.requests.filter(({ path }) => path.includes("other.git"));
  expect(new Set(toOther.map(({ authorization }) => authorization))).toEqual(new Set([undefined]));
});

test("they hear no other repository, share no concurrency group and take no other's name", async () => {
  const yard = await startYard({ runsSteps: false });
  const { repository, call, hub } = yard;
  const concurrency = { group: "deploy", "on-conflict": "skip" };
  await call("PUT", "pipelines/central", says("central", "deploy", { concurrency }));
  await call("PUT", "pipelines/app.taken", says("central", "rollback"));
  repository.commit({
    ".harness/all.yaml": says("all", ["push", "build_failed", "workflow_run"]),
    ".harness/deploy.yaml": says("deploy", "deploy", { concurrency }),
    ".harness/taken.yaml": says("taken", "rollback"),
  });
  expect((await yard.enable()).json.problems).toEqual([expect.stringContaining("is that of a stored pipeline")]);
  const deployed = await yard.post({ event: "deploy" });
  expect(await yard.started(deployed)).toEqual(["app.deploy", "central"]);

  const elsewhere = hub.push({ repository: { full_name: "acme/other" } });
  const pushed = await yard.send("push", elsewhere);
  expect((await yard.decisions(pushed, "?pipeline=app.all"))["app.all"]).toMatchObject({
    outcome: "skipped",
    reason: 'it lives in acme/app, which may not hear the events of "acme/other"',
  });
  const failure = (repo) => yard.post({ event: "build_failed", repo }).then(yard.started);
  expect(await Promise.all(["acme/app", "app", "acme/other", "other"].map(failure))).toEqual([
    ["app.all"],
    ["app.all"],
    [],
    [],
  ]);

  for (const { runId } of Object.values(await yard.decisions(deployed))) await call("POST", `runs/${runId}/cancel`, {});
  const endings = await until("both endings", async () => {
    const { items } = (await call("GET", "events?type=workflow_run")).json;
    return items.length === 2 && items;
  });
  const heard = await Promise.all(endings.map(async ({ id, trigger }) => [trigger.pipeline, await yard.started(id)]));
  expect(Object.fromEntries(heard)).toEqual({ central: [], "app.deploy": ["app.all"] });

  await yard.enable({ hears: ["acme/*"] });
  expect(await yard.started(await yard.send("push", elsewhere))).toEqual(["app.all"]);
});

test("a wish that cannot be met names its cause and enables nothing", async () => {
  const yard = await startYard({ runsSteps: false });
  yard.repository.commit({});
  const refusals = [
    [{ path: "acme/missing" }, 422, "gave 404"],
    [{ path: "acme/../admin" }, 422, "must be a repository's path"],
    [{ source: "githbu" }, 422, 'did you mean "github"'],
    [{ source: "events" }, 422, "--git"],
    [{ connector: "none" }, 422, 'there is no connector "none"'],
    [{ gitUrl: "ext::true" }, 422, "must be an http, https or git URL"],
    [{ gitUrl: "https://me:word@example.com/app.git" }, 422, "must hold no login"],
    [{ gitUrl: yard.repository.url }, 502, "could not read Username"],
    [{ monorepo: { considerFile: "../list" } }, 422, "must be a path"],
  ];
  for (const [wish, status, words] of refusals) {
    expect((await yard.enable(wish)).json).toMatchObject({ status, detail: expect.stringContaining(words) });
  }
  expect((await yard.call("GET", "repos")).json.items).toEqual([]);
  await yard.enable();
  expect((await yard.call("PUT", "repos/second", { path: "ACME/app" })).status).toBe(409);
  expect((await yard.enable({ path: "acme/other" })).status).toBe(409);
});
