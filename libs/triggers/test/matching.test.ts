import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { explainMatch, MatchIndex, parseOn } from "../src/index.ts";

const explain = (on, type, trigger, extra = {}) =>
  explainMatch("review", parseOn(on).triggers, { type, trigger, ...extra });

describe("one pipeline", () => {
  const main = { branch: "main" };
  test.each([
    [{ push: { branches: "main" } }, "push", main, true, /branches wants "main", and branch is "main"/],
    [{ push: { branches: "main" } }, "push", { branch: "dev" }, false, /branches wants "main", but branch is "dev"/],
    [{ push: { branches: "**" } }, "push", { tag: "v1" }, false, /it is for tag "v1"/],
    [{ push: { "tags-ignore": "x" } }, "push", main, false, /tags-ignore.*it is for branch "main"/],
    [{ push: { branches: "main", tags: "v*" } }, "push", { tag: "v1" }, true, /tags wants/],
    [{ push: { "branches-ignore": "wip/*" } }, "push", { branch: "wip/a" }, false, /anything but "wip\/\*"/],
    [{ push: { paths: "src/**" } }, "push", { ...main, changedFiles: ["a", "src/b"] }, true, /"src\/b"/],
    [{ push: { paths: "src/**" } }, "push", { ...main, changedFiles: [] }, false, /no file changed/],
    [{ push: { paths: "src/**" } }, "push", main, true, /not known/],
    [{ push: { paths: "src/**" } }, "push", { tag: "v1", changedFiles: ["a"] }, true, /does not apply to a tag/],
    [{ push: { "paths-ignore": "*.md" } }, "push", { ...main, changedFiles: ["a.md", "b"] }, true, /"b"/],
    [{ push: { "paths-ignore": "*.md" } }, "push", { ...main, changedFiles: ["a.md"] }, false, /paths-ignore/],
    ["push", "push", { ...main, deleted: true }, false, /deleted/],
    ["push", "push", { commitMessage: "Tidy [Skip CI]" }, false, /says \[Skip CI\]/],
    ["push", "push", { commitMessage: "Tidy\n\nskip-checks:true\n" }, false, /skip-checks/],
    ["push", "push", { commitMessage: "Explain skip-checks: true\n\nMore" }, true, /listens to push/],
    ["pull_request_target", "pull_request", { action: "opened", commitMessage: "[no ci]" }, true, /listens/],
    ["pull_request", "pull_request", { action: "closed" }, false, /types \(by default\).*"closed"/],
    ["pull_request", "pull_request", {}, true, /listens/],
    [{ pull_request: { types: "closed" } }, "pull_request", {}, false, /has no action/],
    [{ pull_request: { branches: "main" } }, "pull_request", { branch: "main", targetBranch: "dev" }, false, /"dev"/],
    [
      { pull_request: { "review-approved": true } },
      "pull_request_review",
      { reviewState: "approved" },
      true,
      /approved/,
    ],
    [
      { pull_request: { "review-approved": true } },
      "pull_request_review",
      { reviewState: "commented" },
      false,
      /commented/,
    ],
    [
      { pull_request: { "review-approved": true } },
      "pull_request_review",
      { reviewState: "approved", action: "edited" },
      false,
      /edited/,
    ],
    [{ test_failed: { repos: "app" } }, "test_failed", { repo: "acme/app" }, true, /repos/],
    [{ test_failed: { repos: "acme/*" } }, "test_failed", { repo: "other/app" }, false, /other\/app/],
    [{ test_failed: { repos: ["acme/*", "!app"] } }, "test_failed", { repo: "acme/app" }, false, /repos/],
    [{ vulnerability_found: { severity: "High" } }, "vulnerability_found", { severity: "HIGH" }, true, /severity/],
    [{ cost_spike: { "threshold-percent": 20 } }, "cost_spike", { increasePercent: 20 }, true, /at least 20/],
    [{ cost_spike: { "threshold-percent": 0 } }, "cost_spike", {}, false, /has no increasePercent/],
    [{ workflow_run: { workflows: "build" } }, "workflow_run", { pipeline: "build" }, true, /workflows/],
    ["deploy", "rollback", {}, false, /does not listen to rollback: "on" has deploy/],
  ])("%j on %s %j gives %s", (on, type, trigger, matched, reason) => {
    expect(explain(on, type, trigger)).toMatchObject({ matched, reason: expect.stringMatching(reason) });
  });

  test("a derived mention needs the pipeline's name, unless `agents` says otherwise", () => {
    const matches = (on, mentionedAgent, derived) =>
      explain(on, "comment_mention", { mentionedAgent }, { derived }).matched;
    expect(matches("comment_mention", "Review", true)).toBe(true);
    expect(matches("comment_mention", "colleague", true)).toBe(false);
    expect(matches("comment_mention", "colleague", false)).toBe(true);
    expect(matches({ comment_mention: { agents: "col*" } }, "colleague", true)).toBe(true);
  });

  test("a manual start or a tick is for one pipeline", () => {
    expect(explain("push", "workflow_dispatch", {}, { manual: { pipeline: "review" } }).matched).toBe(true);
    expect(explain("workflow_dispatch", "workflow_dispatch", {}, { manual: { pipeline: "other" } }).matched).toBe(
      false,
    );
    expect(explain({ schedule: { cron: "* * * * *" } }, "schedule", {}, { tickOf: "other" }).matched).toBe(false);
  });

  test("gives its verdict clause by clause", () => {
    const { entries } = explain({ deploy: { services: "pay", environments: "prod" } }, "deploy", { service: "pay" });
    expect(entries[0].clauses).toMatchObject([
      { filter: "services", wanted: '"pay"', saw: '"pay"', passed: true },
      { filter: "environments", wanted: '"prod"', passed: false },
    ]);
  });

  test("can filter a declared type", () => {
    const declared = {
      disk_full: { fields: { hosts: "list", used: "number" }, filters: { hosts: "hosts", above: "used" } },
    };
    const { triggers } = parseOn(
      { disk_full: { hosts: "db-*", above: 90 } },
      catalogueWith(eventTypesSchema.parse(declared)),
    );
    const matches = (used) =>
      explainMatch("p", triggers, { type: "disk_full", trigger: { hosts: ["a", "db-1"], used } }).matched;
    expect([matches(90), matches(89)]).toEqual([true, false]);
  });
});

describe("the index", () => {
  const value = fc.constantFrom("a", "A", "ab", "b", "a/b", "a/ab", "b/a", "opened", "closed");
  const pattern = fc.constantFrom(
    "a",
    "A",
    "ab",
    "ab?",
    "a*",
    "a/**",
    "*",
    "**/a",
    "!a",
    "!a/b",
    "b/*",
    "opened",
    "a+",
  );
  const list = fc.array(pattern, { minLength: 1, maxLength: 3 });
  const filters = (...keys) => fc.dictionary(fc.constantFrom(...keys), list, { maxKeys: 3 });
  const entries = {
    push: filters("repos", "branches", "branches-ignore", "tags", "tags-ignore", "paths", "paths-ignore"),
    pull_request: filters("repos", "branches", "types", "paths"),
    comment_mention: filters("agents", "repos"),
    vulnerability_found: filters("severity", "scan-types"),
  };
  const entry = fc.oneof(...Object.entries(entries).map(([type, each]) => fc.record({ [type]: each })));
  const name = fc.constantFrom("a", "b", "ab", "c", "d", "e");
  const change = fc.tuple(name, fc.option(fc.array(entry, { maxLength: 4 })));
  const fields = ["repo", "branch", "tag", "targetBranch", "action", "mentionedAgent", "severity", "scanType"];
  const trigger = fc.record(
    { ...Object.fromEntries(fields.map((field) => [field, value])), changedFiles: fc.array(value) },
    { requiredKeys: [] },
  );
  const subject = fc.record({ type: fc.constantFrom(...Object.keys(entries)), trigger, derived: fc.boolean() });

  test("equals the plain scan, through any changes", () => {
    let matchesSeen = 0;
    fc.assert(
      fc.property(
        fc.array(change, { minLength: 5, maxLength: 20 }),
        fc.array(subject, { minLength: 10 }),
        (changes, subjects) => {
          const index = new MatchIndex();
          const current = new Map();
          for (const [pipeline, on] of changes) {
            if (on) {
              current.set(pipeline, parseOn(on).triggers);
              index.set(pipeline, current.get(pipeline));
            } else {
              current.delete(pipeline);
              index.delete(pipeline);
            }
          }
          for (const each of subjects) {
            const scanned = [...current.keys()].sort().flatMap((pipeline) => {
              const { matched, reason } = explainMatch(pipeline, current.get(pipeline), each);
              return matched ? { pipeline, reason } : [];
            });
            expect(index.match(each)).toEqual(scanned);
            matchesSeen += scanned.length;
          }
        },
      ),
      { numRuns: 300 },
    );
    expect(matchesSeen).toBeGreaterThan(1000);
  });

  test("tests only a handful of 20,000 pipelines, whichever filter tells them apart", () => {
    const index = new MatchIndex();
    for (let at = 0; at < 10_000; at += 1) {
      index.set(`repo-${at}`, parseOn({ push: { repos: `acme/app-${at}`, branches: "main" } }).triggers);
      index.set(`part-${at}`, parseOn({ push: { repos: "mono", branches: "main", paths: `part-${at}/**` } }).triggers);
    }
    const push = (repo) => ({ type: "push", trigger: { repo, branch: "main", changedFiles: ["part-77/x"] } });
    expect(index.match(push("acme/app-9")).map(({ pipeline }) => pipeline)).toEqual(["repo-9"]);
    expect(index.match(push("acme/mono")).map(({ pipeline }) => pipeline)).toEqual(["part-77"]);
    expect(index.candidates(push("acme/mono")).size).toBeLessThan(10);
  });

  test("does so too for patterns that start with a wildcard, and for tags where paths tell pipelines apart", () => {
    const index = new MatchIndex();
    for (let at = 0; at < 2000; at++) {
      const on = {
        push: at % 2 ? { repos: `*/app-${at}` } : { repos: `acme/lib-${at - (at % 10)}`, paths: `part-${at}/**` },
      };
      index.set(`p${at}`, parseOn(on).triggers);
    }
    const tag = { type: "push", trigger: { repo: "acme/lib-10", tag: "v1" } };
    expect(index.match(tag)).toHaveLength(5);
    expect(index.candidates(tag).size).toBeLessThan(10);
    expect(index.match({ type: "push", trigger: { repo: "any/app-7", branch: "main" } })).toMatchObject([
      { pipeline: "p7" },
    ]);
  });
});
