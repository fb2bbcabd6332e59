import { BUILT_IN_EVENTS, EventError } from "@switchyard/events";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  bitbucketPull,
  bitbucketPush,
  commit,
  forgeHeaders,
  gitHubBodies,
  gitLabPush,
  NEW,
  OLD,
  ZERO,
} from "../../../tests/sources/support/payloads.ts";
import { FORGES, forgeDrafts } from "../src/index.ts";

const hub = gitHubBodies();
const read = (forge, kind, body, options = {}) =>
  forgeDrafts(FORGES.get(forge), forgeHeaders(forge, kind, ""), body, {
    hasConnector: true,
    identity: [],
    trustedActors: [],
    ...options,
  });
const typesOf = (drafts) => drafts.map(({ type }) => type);
const harnessRef = (trigger) => ({ trigger, repo: { path: "acme/app" }, ref: { name: "refs/tags/v1" }, sha: NEW });
const tag = { type: "tag", name: "v1", target: { hash: NEW } };

/** Every webhook that each forge sends when the tag v1 is made, and when it is deleted. */
const TAG_STORIES = {
  github: [
    { create: hub.ref("v1", "tag"), push: hub.push({ ref: "refs/tags/v1", before: ZERO }) },
    { delete: hub.ref("v1", "tag"), push: hub.push({ ref: "refs/tags/v1", after: ZERO, deleted: true }) },
  ],
  gitea: [
    { create: hub.ref("v1", "tag"), push: hub.push({ ref: "refs/tags/v1", before: ZERO }) },
    { delete: hub.ref("v1", "tag"), push: hub.push({ ref: "refs/tags/v1", after: ZERO }) },
  ],
  gogs: [{ create: hub.ref("v1", "tag") }, { delete: hub.ref("v1", "tag") }],
  gitlab: [
    { "Tag Push Hook": gitLabPush({ object_kind: "tag_push", ref: "refs/tags/v1", before: ZERO }) },
    { "Tag Push Hook": gitLabPush({ object_kind: "tag_push", ref: "refs/tags/v1", after: ZERO }) },
  ],
  bitbucket: [
    { "repo:push": bitbucketPush({ old: null, new: tag }) },
    { "repo:push": bitbucketPush({ old: tag, new: null }) },
  ],
  "harness-code": [{ tag_created: harnessRef("tag_created") }, { tag_deleted: harnessRef("tag_deleted") }],
};

test.each(Object.keys(TAG_STORIES))("on %s a new tag is one push and one create, and its end one delete", (forge) => {
  const [made, deleted] = TAG_STORIES[forge].map((hooks) =>
    Object.entries(hooks)
      .flatMap(([kind, body]) => read(forge, kind, body))
      .filter(({ type, trigger }) => !(type === "push" && trigger.deleted)),
  );
  expect(typesOf(made).sort()).toEqual(["create", "push"]);
  for (const { trigger } of made)
    expect(trigger).toMatchObject({ repo: "acme/app", tag: "v1", commitSha: NEW, trusted: true });
  expect(deleted).toMatchObject([{ type: "delete", trigger: { tag: "v1" } }]);
  expect(deleted[0].trigger.ref).toBeUndefined();
});

describe("a push", () => {
  const five = Array.from({ length: 5 }, (_, at) => commit(`${at}`, `${at}.txt`));

  test("has the files of all its commits", () => {
    const [push] = read("github", "push", hub.push({ commits: [commit(OLD, "b", "a"), commit(NEW, "c", "a")] }));
    expect(push.trigger.changedFiles).toEqual(["a", "b", "c"]);
    expect(push.lookups).toBeUndefined();
  });

  test.each([
    ["github", hub.push({ forced: true })],
    ["github", hub.push({ before: ZERO, commits: [] })],
    ["gitea", hub.push({ commits: five, total_commits: 6 })],
    ["gogs", hub.push({ commits: five })],
    ["gitlab", gitLabPush({ total_commits_count: 21 })],
  ])("on %s whose list is cut or missing has none, and asks (case %#)", (forge, body) => {
    const [push] = read(forge, "push", body);
    expect([push.trigger.changedFiles, push.lookups]).toEqual([undefined, ["files"]]);
  });

  test("of an annotated tag names the commit, not the tag object", () => {
    const [push] = read("github", "push", hub.push({ ref: "refs/tags/v1", after: OLD, head_commit: commit(NEW) }));
    expect(push.trigger.commitSha).toBe(NEW);
  });

  test("of several refs on Bitbucket is one event for each", () => {
    const branch = { ...tag, type: "branch" };
    const pushes = read("bitbucket", "repo:push", bitbucketPush({ old: branch, new: branch }, { old: tag, new: tag }));
    expect(pushes.map(({ key }) => key)).toEqual(["refs/heads/v1", "refs/tags/v1"]);
  });
});

describe("trust", () => {
  const trustOf = (...args) => read(...args).map(({ trigger }) => trigger.trusted);

  test("is withheld from a fork, also a deleted one, whoever is vouched for", () => {
    expect(trustOf("github", "pull_request", hub.pullRequest())).toEqual([true]);
    expect(trustOf("github", "pull_request", hub.pullRequest({ id: 2 }), { trustedActors: ["dev"] })).toEqual([false]);
    expect(trustOf("github", "pull_request", hub.pullRequest(null))).toEqual([false]);
    const [pull] = read("bitbucket", "pullrequest:created", bitbucketPull("0123456789ab", "dev/app"));
    expect(pull.trigger).toMatchObject({
      trusted: false,
      cloneUrl: "https://bitbucket.org/dev/app.git",
      ref: "refs/heads/fix",
    });
  });

  test("in a comment and its mention needs a known writer and a known origin", () => {
    const onIssue = (association) => hub.comment("@bot", { association, onPull: false });
    expect(trustOf("github", "issue_comment", onIssue("OWNER"))).toEqual([true, true]);
    expect(trustOf("github", "issue_comment", onIssue("MEMBER"))).toEqual([false, false]);
    expect(trustOf("github", "issue_comment", onIssue("NONE"), { trustedActors: ["DEV"] })).toEqual([true, true]);
    expect(trustOf("github", "issue_comment", hub.comment("@bot", { association: "OWNER" }))).toEqual([false, false]);
  });

  test("in a comment that carries its pull request, as on newer Gitea, needs no lookup", () => {
    const [comment] = read(
      "gitea",
      "issue_comment",
      { ...hub.comment("hi"), pull_request: hub.pull() },
      { trustedActors: ["dev"] },
    );
    expect([comment.trigger.trusted, comment.trigger.commitSha, comment.lookups]).toEqual([true, NEW, undefined]);
  });

  test("on Bitbucket goes by uuid, since anyone can take a nickname", () => {
    const body = { ...bitbucketPull(NEW), comment: { content: { raw: "hi" }, inline: { path: "a" } } };
    const [comment] = read("bitbucket", "pullrequest:comment_created", body, { trustedActors: ["dev"] });
    expect([comment.type, comment.trigger.trusted]).toEqual(["pull_request_review_comment", false]);
    expect(trustOf("bitbucket", "pullrequest:comment_created", body, { trustedActors: ["{5}"] })).toEqual([true]);
  });
});

test("a bot's or our own comment yields no mention", () => {
  const types = (sender, options) =>
    typesOf(read("github", "issue_comment", hub.comment("@a @b", { sender }), options));
  expect(types({ login: "dev" })).toEqual(["issue_comment", "comment_mention", "comment_mention"]);
  expect(types({ login: "helper", type: "Bot" })).toEqual(["issue_comment"]);
  expect(types({ login: "ci" }, { identity: ["CI"] })).toEqual(["issue_comment"]);
  expect(
    ["dev", "ci"].map((identity) => read("github", "push", hub.push(), { identity: [identity] })[0].byOwnIdentity),
  ).toEqual([true, undefined]);
});

test("GitHub's webhooks give every forge event of the catalogue", () => {
  const check = { head_sha: NEW };
  const body = {
    ...hub.push(),
    ...hub.comment("hi"),
    ...hub.pullRequest(),
    ref_type: "branch",
    release: { tag_name: "v1" },
    check_run: check,
    check_suite: check,
    deployment: { sha: NEW },
    deployment_status: { state: "success" },
    merge_group: { ...check, head_ref: "refs/heads/queue", base_ref: "refs/heads/main" },
    workflow_run: { name: "CI", head_repository: { full_name: "dev/app" } },
  };
  const names = [...BUILT_IN_EVENTS.values()]
    .filter(({ group, hears }) => group === "Forges" && !hears)
    .map(({ name }) => name);
  expect(names.flatMap((name) => typesOf(read("github", name, body)))).toEqual(names);
  expect(read("github", "workflow_run", body)[0].trigger).toMatchObject({ pipeline: "CI", trusted: false });
  expect(read("github", "repository", { ...body, action: "created" })).toMatchObject([
    { type: "repo_created", trigger: { repoName: "app", repoNamespace: "acme" } },
  ]);
  for (const kind of ["ping", "star", "workflow_dispatch", "constructor"])
    expect(read("github", kind, body)).toHaveProperty("ignored");
});

test("a payload with any one part changed gives events, is ignored, or names its bad field", () => {
  const samples = [
    ...Object.entries(TAG_STORIES).flatMap(([forge, [hooks]]) => Object.entries(hooks).map((hook) => [forge, ...hook])),
    ["github", "issue_comment", hub.comment("@a")],
    ["gitea", "pull_request_approved", hub.pullRequest()],
    ["bitbucket", "pullrequest:updated", bitbucketPull(NEW)],
  ];
  const changed = (value, [step, ...rest], by) => {
    const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
    if (step === undefined || keys.length === 0) return by;
    const key = keys[step % keys.length];
    return Object.assign(structuredClone(value), { [key]: changed(value[key], rest, by) });
  };
  fc.assert(
    fc.property(
      fc.constantFrom(...samples),
      fc.array(fc.nat(), { maxLength: 4 }),
      fc.jsonValue({ maxDepth: 1 }),
      ([forge, kind, body], path, by) => {
        try {
          expect(read(forge, kind, changed(body, path, by))).toBeTypeOf("object");
        } catch (error) {
          expect(error).toBeInstanceOf(EventError);
        }
      },
    ),
    { numRuns: 1000 },
  );
});
