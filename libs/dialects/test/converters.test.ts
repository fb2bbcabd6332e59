import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { cases } from "../../../tests/support/seed-properties.ts";
import { DIALECT_NAMES, detectDialect, translate } from "../src/index.ts";

const SAMPLES = {
  "github-actions": readFileSync(new URL("samples/workflow.yml", import.meta.url), "utf8"),
  circleci: readFileSync(new URL("samples/circleci.yml", import.meta.url), "utf8"),
};

function convert(dialect, source) {
  const text = typeof source === "string" ? source : stringify(source);
  const { yaml, problems } = translate(dialect, [{ path: "in.yml", text }]);
  const lines = text.split("\n");
  return {
    pipeline: yaml && parse(yaml).pipeline,
    errors: problems.filter(({ severity }) => severity === "error").map(({ message }) => message),
    warnedAt: [...new Set(problems.map(({ line }) => lines[line - 1].trim()))],
  };
}

const job = (steps, more = {}) => ({ on: "push", jobs: { a: { "runs-on": "ubuntu-latest", ...more, steps } } });

describe("GitHub Actions", () => {
  const { pipeline, warnedAt } = convert("github-actions", SAMPLES["github-actions"]);

  test("each thing that is left out or changed is named at its line", () => {
    expect(warnedAt).toEqual([
      "gollum:",
      "REGION: ${{ vars.REGION }}",
      "db:",
      "options: --health-cmd pg_isready",
      "path: |",
      "- if: steps.cached.outputs.cache-hit != 'true'",
      "- uses: actions/upload-artifact@v4",
      expect.stringContaining("sh -c"),
      "announce:",
      "uses: acme/shared/.github/workflows/announce.yml@main",
    ]);
  });

  test("checkout, cache and services become settings, and a skipped job skips those that need it", () => {
    expect(pipeline.jobs).toMatchObject({
      test: {
        strategy: { "fail-fast": true },
        platform: { arch: "arm64" },
        clone: { depth: 0 },
        cache: { path: ["~/.npm"] },
        steps: [
          {
            cache: { path: ["build"] },
            group: [{}, { id: "version" }, { env: { DATABASE_URL: "postgres://db:5432/test" } }],
          },
        ],
      },
      publish: { clone: false, delegate: ["gpu"] },
      announce: { if: "${{ needs.publish.result != 'skipped' }}", steps: [{ run: expect.stringContaining("exit 1") }] },
    });
  });

  test.each([
    ["actions/setup-node@v4", { "node-version": "20.x" }, "node:20"],
    ["actions/setup-node@v4", { "node-version": "lts/*" }, "node:lts"],
    ["actions/setup-go@v5", { "go-version": "^1.20" }, "golang:1.20"],
    ["actions/setup-python@v5", { "python-version": "3.10" }, "python:3.10"],
    ["ruby/setup-ruby@v1", { "ruby-version": "3.3", "bundler-cache": true }, "ruby:3.3"],
    ["actions/setup-java@v4", { "java-version": 17, cache: "gradle" }, "gradle:jdk17"],
  ])("%s with %j gives later steps %s", (uses, given, container) => {
    const { steps } = convert("github-actions", job([{ uses, with: given }, { run: "make" }])).pipeline.jobs.a;
    expect(steps.at(-1)).toMatchObject({ run: { container } });
  });

  test("a map in the place of a version is no crash", () => {
    const steps = [{ uses: "actions/setup-node@v4", with: { "node-version": "${{ matrix.node }}" } }, { run: "ls" }];
    const source = { on: "push", jobs: { a: { strategy: { matrix: { node: [{ toString: 1 }] } }, steps } } };
    expect(convert("github-actions", source).warnedAt).toContainEqual(expect.stringContaining("toString"));
  });

  test("whatever its expressions name and wherever they stand, the result is valid", () => {
    const names = `github.sha github.event.issue.title github.server_url env.A secrets.B vars.C inputs.d matrix.e
      steps.f.outputs.g needs.h.result job.status runner.os strategy.job-index hashFiles('a') toJson(github) 'a\\''<+'`;
    const expression = fc
      .array(fc.constantFrom(...names.split(/\s+/)), { minLength: 1, maxLength: 3 })
      .map((parts) => `\${{ ${parts.join(" || ")} }}`);
    const words = fc.constantFrom("echo ", "'", '"', "\n", "eval ", "$((", "))", "<+", ">", "cat <<'E'\n", "| sh");
    const script = fc.array(fc.oneof(expression, words), { minLength: 1 }).map((parts) => parts.join(""));
    fc.assert(
      fc.property(script, expression, fc.constantFrom("bash", "sh", "python"), (run, value, shell) => {
        expect(convert("github-actions", job([{ run, shell, if: value, env: { A: value } }])).errors).toEqual([]);
      }),
      { numRuns: cases(40) },
    );
  });
});

describe("CircleCI", () => {
  const { pipeline, warnedAt } = convert("circleci", SAMPLES.circleci);

  test("each thing that is left out or changed is named at its line", () => {
    expect(warnedAt).toEqual([
      "deep: { type: boolean, default: false }",
      "- image: cimg/postgres:17.0",
      "- deps-",
      "- store_artifacts: { path: out }",
      "- go/test: { race: true, covermode: atomic }",
      "machine: true",
      "- chat/notify",
      "- ship: { requires: [hold], context: production }",
    ]);
  });

  test("commands, parameters, matrices and orbs are written out", () => {
    const scriptsOf = (id) => JSON.stringify(pipeline.jobs[id].steps);
    expect(scriptsOf("main-build-lime")).toMatch(/hello lime.*MODE=fast.*make preview/);
    expect(scriptsOf("main-build-lime")).not.toContain("make deep");
    expect(scriptsOf("main-tools")).toMatch(/cimg\/go:.*go test -race .\/\.\.\..*cimg\/ruby:3.4.*bundle install/);
    expect(scriptsOf("main-node-test")).toMatch(/cimg\/node:22.1.*yarn install.*yarn run test/);
    expect(pipeline.jobs).toMatchObject({
      "main-build-mint": { cache: { key: 'deps-{{ checksum "lock" }}', path: ["deps"] } },
      "main-hold": { needs: ["main-build-mint", "main-build-lime"], approval: {} },
      "main-ship": { clone: false, if: expect.stringContaining("needs['main-hold'].result != 'skipped'") },
      "nightly-python-test": { if: "${{ trigger.scheduleName == 'nightly' }}" },
    });
  });

  test("a tag runs only the jobs that have a filter for it", () => {
    const release = { name: "release", filters: { tags: { only: "/v.*/" }, branches: { ignore: "/.*/" } } };
    const config = {
      version: 2.1,
      jobs: { a: { steps: [{ run: "make" }] } },
      workflows: { all: { jobs: ["a", { a: release }] } },
    };
    expect(convert("circleci", config).pipeline).toMatchObject({
      on: { push: null },
      jobs: { a: { if: "${{ !trigger.tag }}" }, release: { if: expect.stringContaining("trigger.tag =~ 'v.*'") } },
    });
  });

  test("commands that use themselves, or multiply each other, are refused", () => {
    const config = (commands) => ({ version: 2.1, commands, jobs: { build: { steps: ["c0"] } } });
    expect(convert("circleci", config({ c0: { steps: ["c0"] } })).errors[0]).toContain("uses itself");
    const tower = Array.from({ length: 15 }, (_, at) => [`c${at}`, { steps: Array(9).fill(`c${at + 1}`) }]);
    expect(convert("circleci", config(Object.fromEntries(tower))).errors[0]).toContain("expand past the limit");
  });
});

describe.each(Object.entries(SAMPLES))("%s", (dialect, text) => {
  test("is told by its content, also with a byte-order mark and CRLF", () => {
    const saved = `\ufeff${text.replaceAll("\n", "\r\n")}`;
    expect(detectDialect({ path: "in.yml", text: saved }, DIALECT_NAMES)).toBe(dialect);
    expect(convert(dialect, saved)).toEqual(convert(dialect, text));
  });

  test("any value in any place gives a valid pipeline or an error, and never a crash", () => {
    const placesIn = (value, path = []) =>
      value && typeof value === "object"
        ? Object.entries(value).flatMap(([key, item]) => [[...path, key], ...placesIn(item, [...path, key])])
        : [];
    const odd = fc.constantFrom("", "${{", "<< parameters.who >>", "<< matrix.flavour >>", "constructor", {
      constructor: [],
      toString: 1,
    });
    const change = fc.tuple(fc.constantFrom(...placesIn(parse(text))), fc.oneof(odd, fc.jsonValue({ maxDepth: 2 })));
    fc.assert(
      fc.property(change, ([path, value]) => {
        const source = parse(text);
        path.slice(0, -1).reduce((parent, key) => parent[key], source)[path.at(-1)] = value;
        const { pipeline, errors } = convert(dialect, source);
        expect(pipeline === undefined).toBe(errors.length > 0);
      }),
      { numRuns: cases(15) },
    );
  });
});
