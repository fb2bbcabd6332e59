import { translate } from "@switchyard/dialects";
import { conditionVerdict } from "@switchyard/pipeline";
import { explainMatch } from "@switchyard/triggers";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { failing, simulate } from "../../services/dispatcher/test/simulator.ts";

const push = (more = {}) => ["push", { branch: "main", ref: "refs/heads/main", ...more }];
const pull = (more = {}) => [
  "pull_request",
  { action: "opened", pullReq: 7, branch: "fix", sourceBranch: "fix", targetBranch: "main", ...more },
];
const EVENTS = {
  main: push({ changedFiles: ["src/a.c", "README.md"] }),
  docs: push({ changedFiles: ["README.md"], commitMessage: "Docs" }),
  forced: push({ changedFiles: ["README.md"], commitMessage: "Docs [all]" }),
  feature: push({ branch: "feature/x", ref: "refs/heads/feature/x", changedFiles: [] }),
  tag: ["push", { tag: "v1.2.3-rc.1", ref: "refs/tags/v1.2.3-rc.1" }],
  opened: pull({ labels: ["deploy"] }),
  closed: pull({ action: "closed" }),
  merged: pull({ action: "closed", merged: true }),
  deployed: ["deployment", { environment: "prod" }],
};

/** Takes the files through the matcher's rules and the run's machine. `undefined` when no run starts. */
function start(dialect, files, [type, fields] = EVENTS.main, options = {}) {
  const textOf = (content) => (typeof content === "string" ? content : stringify(content));
  const { yaml, document, problems } = translate(
    dialect,
    Object.entries(files).map(([path, each]) => ({ path, text: textOf(each) })),
  );
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const trigger = { repo: "acme/app", defaultBranch: "main", commitSha: "abc123", actor: "dev", ...fields };
  const event = { type, trigger, headers: {}, payload: "{}" };
  const starts =
    explainMatch("demo", document.triggers, event).matched && conditionVerdict(document.plan, event, "demo").holds;
  return starts ? simulate(yaml, { event: { type }, trigger, ...options }) : undefined;
}

const step = (name, more = {}) => ({ name, image: "alpine", commands: "true", ...more });
const ran = (sim, exit) => sim?.finish(exit).tasks.map(({ name }) => name) ?? [];
const heard = (dialect, file) =>
  Object.keys(EVENTS)
    .filter((name) => ran(start(dialect, { ci: file }, EVENTS[name])).length > 0)
    .join(" ");

test.each([
  [{ event: "push" }, "main docs forced feature"],
  [{ event: "tag", ref: "refs/tags/v*" }, "tag"],
  [{ branch: "main", event: ["push", "tag", "pull_request"] }, "main docs forced tag opened"],
  [{ event: "push", branch: "${CI_REPO_DEFAULT_BRANCH}" }, "main docs forced"],
  [{ event: "push", branch: { exclude: "feature/*" } }, "main docs forced"],
  [[{ event: "pull_request_closed" }, { event: "deployment", environment: "prod" }], "closed merged deployed"],
  [{ event: ["push", "tag"], path: "src/**" }, "main feature tag"],
  [{ event: "push", path: { exclude: "*.md", ignore_message: "[ALL]", on_empty: false } }, "main forced"],
  [{ event: { exclude: ["push", "pull_request_closed"] }, repo: "acme/*" }, "tag opened deployed"],
  [{ evaluate: 'CI_COMMIT_PULL_REQUEST_LABELS contains "deploy" or CI_COMMIT_TAG matches "rc"' }, "tag opened"],
  [{ evaluate: 'not (CI_PIPELINE_EVENT in ["push", "tag"]) && CI_COMMIT_BRANCH not startsWith "ma"' }, ""],
  [{ event: "push", evaluate: '"docs" in split(lower(CI_COMMIT_MESSAGE), " ") && SKIP != "true"' }, "docs forced"],
])("Woodpecker's when %j holds for: %s", (when, expected) => {
  expect(heard("woodpecker", { when, steps: [step("a")] })).toBe(expected);
  expect(heard("woodpecker", { steps: [step("a", { when })] })).toBe(expected);
});

test("Crow tells a merge from a close", () => {
  const on = (event) => heard("crow", { when: { event }, steps: [step("a")] });
  expect([on("pull_request_merged"), on("pull_request_closed")]).toEqual(["merged", "closed"]);
});

test.each([
  [undefined, "main docs forced feature tag opened deployed"],
  [{ branch: "main" }, "main docs forced opened deployed"],
  [{ event: ["push", "tag"], branch: "feature/*" }, "feature"],
  [{ event: "promote", target: "prod" }, "deployed"],
  [{ ref: { include: ["refs/tags/**"], exclude: ["refs/tags/*-rc*"] } }, ""],
])("Drone's trigger %j holds for: %s", (trigger, expected) => {
  expect(heard("drone", { kind: "pipeline", trigger, steps: [step("a")] })).toBe(expected);
});

describe("Woodpecker", () => {
  const one = (workflow, ...rest) => start("woodpecker", { ci: workflow }, ...rest);

  test("steps follow failures by status and failure", () => {
    const steps = [
      step("lint", { failure: "ignore" }),
      step("test"),
      step("ship"),
      step("alarm", { when: { status: "failure" } }),
      step("tell", { when: [{ status: ["success", "failure"] }] }),
    ];
    expect(ran(one({ steps }), failing("lint"))).toEqual(["lint", "test", "ship", "tell"]);
    const sim = one({ steps });
    expect(ran(sim, failing("test"))).toEqual(["lint", "test", "alarm", "tell"]);
    expect([sim.run.status, ...sim.tasks.slice(1).map(({ vars }) => vars.CI_PIPELINE_STATUS)]).toEqual([
      "failed",
      "success",
      "failure",
      "failure",
    ]);
  });

  test("one depends_on lets all other steps start at once, and a map keeps its order", () => {
    expect(one({ steps: [step("a"), step("b"), step("c", { depends_on: "a" })] }).running()).toEqual(["a", "b"]);
    expect(ran(one("steps:\n  b: { image: x }\n  2: { image: x }\n  1: { image: x }"))).toEqual(["b", "2", "1"]);
  });

  test("the form before version 1 has groups, bare settings and Drone's variables", () => {
    const sim = one({
      pipeline: {
        a: { image: "x", group: "g", repo: "${DRONE_REPO}" },
        b: { image: "x", group: "g" },
        c: { image: "x" },
      },
    });
    expect([sim.running(), sim.task("a").vars.PLUGIN_REPO]).toEqual([["a", "b"], "acme/app"]);
  });

  test("workflows wait, recover, and drop out with one that they require", () => {
    const files = {
      ".lint.yml": { steps: [step("lint")] },
      "test.yml": { when: { event: "push" }, steps: [step("test")] },
      "ship.yml": { depends_on: ["lint", "test"], steps: [step("ship")] },
      "tell.yml": {
        depends_on: [{ name: "ship", optional: true }],
        runs_on: ["success", "failure"],
        steps: [step("tell"), step("own", { when: { status: "failure" } })],
      },
      "undo.yml": { depends_on: ["test"], runs_on: ["failure"], steps: [step("undo")] },
    };
    expect(start("woodpecker", files).running()).toEqual(["lint", "test"]);
    expect(ran(start("woodpecker", files))).toEqual(["lint", "test", "ship", "tell"]);
    expect(ran(start("woodpecker", files), failing("test"))).toEqual(["lint", "test", "tell", "undo"]);
    expect(ran(start("woodpecker", files, EVENTS.opened))).toEqual(["lint", "tell"]);
  });

  test("a matrix fills in images, variables and conditions, and keeps a number's spelling", () => {
    const file =
      "matrix: { GO: [1.20, 1.21] }\nsteps:\n  a: { image: 'go:${GO}', commands: 'echo ${GO%.*}' }\n  b: { image: x, when: { matrix: { GO: 1.20 } } }";
    const shown = one(file)
      .finish()
      .tasks.map(({ container, vars, action }) => [
        container.image,
        vars.GO,
        action.script?.text,
        vars.CI_WORKFLOW_NAME,
      ]);
    expect(shown).toEqual([
      ["go:1.20", "1.20", "echo 1\n", "ci"],
      ["go:1.21", "1.21", "echo 1\n", "ci"],
      ["x", undefined, undefined, "ci"],
    ]);
  });

  test("a matrix may choose the platform", () => {
    const matrix = { platform: ["linux/amd64", "linux/arm64"] };
    const steps = [step("all"), step("arm", { when: { platform: "linux/arm*" } })];
    const { tasks } = one({ matrix, labels: { platform: "${platform}", zone: "eu" }, steps }).finish();
    expect(tasks.map(({ name, platform, delegate }) => `${name} ${platform.arch} ${delegate}`)).toEqual([
      "all amd64 zone-eu",
      "all arm64 zone-eu",
      "arm arm64 zone-eu",
    ]);
  });

  test("a plugin gets its settings, after services have started", () => {
    const file = `
services: [{ name: db, image: postgres, ports: [5432], environment: { PASSWORD: { from_secret: key } } }]
steps:
  - { name: cache, image: redis, detach: true }
  - name: push
    image: plugins/docker
    settings: { dry-run: true, tags: [latest, \${CI_COMMIT_SHA:0:3}], auth: { token: { from_secret: key }, port: 1 } }`;
    const sim = one(file, EVENTS.main, { secrets: { key: "s3cret" } }).finish();
    expect(sim.tasks).toMatchObject([
      { action: { kind: "background", hostname: "db", ports: [5432] }, vars: { PASSWORD: "s3cret" } },
      { action: { kind: "background", hostname: "cache" } },
      {
        hostnames: ["db", "cache"],
        masks: expect.arrayContaining(["s3cret"]),
        vars: { PLUGIN_DRY_RUN: "true", PLUGIN_TAGS: "latest,abc", PLUGIN_AUTH: '{"token":"s3cret","port":1}' },
      },
    ]);
  });

  test("the clone goes into the workspace's path, on the nodes that a step asks for", () => {
    const kubernetes = {
      nodeSelector: { "kubernetes.io/arch": "arm64", disk: "ssd" },
      resources: { limits: { cpu: 2 } },
    };
    const workflow = {
      workspace: { base: "/go", path: "./src/${CI_REPO_NAME}" },
      steps: [step("a", { directory: "cmd", backend_options: { kubernetes } })],
    };
    const { tasks } = one(workflow, push({ cloneUrl: "https://git.example.com/a.git" }), {
      event: { type: "push", forge: "gogs" },
    }).finish();
    expect(tasks).toMatchObject([
      {
        action: { clone: { path: "src/app", submodules: true } },
        platform: { arch: "arm64" },
        container: { kubernetes: { nodeSelector: { disk: "ssd" } } },
      },
      {
        workspace: { path: "/go" },
        container: { workdir: "src/app/cmd", kubernetes: { resources: { limits: { cpu: "2" } } } },
        vars: { CI_WORKSPACE: "/go/src/app" },
      },
    ]);
  });

  test("a variable that is empty or too long is not set, and a hash that is none is empty", () => {
    const [{ vars, action }] = one(
      { steps: [step("a", { commands: "eval a${CI_COMMIT_SHA}" })] },
      push({ commitMessage: "x".repeat(200_000), commitSha: "; id" }),
    ).tasks;
    expect([vars.CI_COMMIT_TAG, vars.CI_COMMIT_MESSAGE, vars.CI_REPO_OWNER, action.script.text]).toEqual([
      undefined,
      undefined,
      "acme",
      "eval a\n",
    ]);
  });

  test("a comment gives a cron job its schedule", () => {
    const steps = ["nightly", "weekly"].map((name) => step(name, { when: { cron: name } }));
    const text = `# switchyard-cron: nightly 0 2 * * * Europe/Paris\n${stringify({ when: { event: "cron" }, steps })}`;
    const { yaml, document } = translate("woodpecker", [{ path: "ci", text }]);
    expect(document.on).toEqual([{ schedule: [{ name: "nightly", cron: "0 2 * * *", timezone: "Europe/Paris" }] }]);
    expect(ran(simulate(yaml, { event: { type: "schedule" }, trigger: { scheduleName: "nightly" } }))).toEqual([
      "nightly",
    ]);
  });
});

test("Drone gives a tag's version, and a pipeline outlives a dependency that did not start", () => {
  const pipelines = [
    { name: "test", trigger: { event: "push" } },
    { name: "ship", depends_on: ["test"] },
  ];
  const text = pipelines
    .map((each) => stringify({ kind: "pipeline", ...each, steps: [step(each.name)] }))
    .join("---\n");
  expect(start("drone", { ci: text }, EVENTS.tag).finish().tasks).toMatchObject([
    {
      name: "ship",
      vars: {
        DRONE_BUILD_EVENT: "tag",
        DRONE_SEMVER: "1.2.3-rc.1",
        DRONE_SEMVER_SHORT: "1.2.3",
        DRONE_SEMVER_MINOR: "2",
        DRONE_SEMVER_PRERELEASE: "rc.1",
      },
    },
  ]);
});

test.each([
  [undefined, undefined, "main docs forced feature tag"],
  [{ push: { branches: ["feature/*"] } }, undefined, "feature tag"],
  [
    { push: { branches: ["main"], tags: ["v2*"] }, pull_request: { branches: ["main"] } },
    undefined,
    "main docs forced opened",
  ],
  [{ push: null }, 'branch =~ "feat**"', "feature"],
  [{ push: null }, "branch == main", "main docs forced"],
])("FeatherCI's on %j with if %s holds for: %s", (on, condition, expected) => {
  expect(heard("featherci", { on, steps: [step("a", { if: condition })] })).toBe(expected);
});

test("FeatherCI starts steps at once, reads =~ as a glob, and waits for approval", () => {
  const steps = [
    step("lint", { continue_on_error: true }),
    step("test", {
      services: [{ image: "library/mysql:8.0" }],
      env: { TOKEN: "$KEY", PLAIN: "a $KEY" },
      working_dir: "/workspace/web",
    }),
    { name: "gate", type: "approval", depends_on: ["lint", "test"] },
    step("glob", { if: 'branch =~ "feature/*"', depends_on: ["gate"] }),
    step("regex", { if: 'branch =~ "feature/.*"', depends_on: ["gate"] }),
    step("other", { if: 'branch !~ "feat*/?"', depends_on: ["gate"] }),
  ];
  const sim = start("featherci", { ci: { on: { push: null }, steps } }, EVENTS.feature, { secrets: { KEY: "k" } });
  expect(sim.running()).toEqual(["lint", "mysql"]);
  sim.tell(Object.assign(sim.task("mysql"), { isReady: true }), "step-ready");
  expect(sim.task("test")).toMatchObject({
    hostnames: ["mysql.step-2"],
    container: { workdir: "web" },
    vars: { TOKEN: "k", PLAIN: "a $KEY" },
  });
  sim.end("lint", 1);
  sim.end("test");
  sim.confirmStops();
  expect(sim.running()).toEqual([]);
  expect(sim.run.status).toBe("waiting");
  sim.decide("approve");
  expect([ran(sim), sim.run.status]).toEqual([["lint", "mysql", "test", "glob"], "succeeded"]);
});
