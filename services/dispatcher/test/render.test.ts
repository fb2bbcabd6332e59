import { describe, expect, test } from "vitest";
import { oneStage, simulate, step } from "./simulator.ts";

const manual = (inputs) => ({ type: "workflow_dispatch", manual: { pipeline: "demo", inputs } });

describe("values", () => {
  test("a step gets the exact text of an event, with its quotes, CRLF and dollars", () => {
    const title = 'say "hi"\r\n$$ $(HOME) ${x} <+secrets.getValue("key")>: - [';
    const run = {
      script: "true",
      env: { T: "<+trigger.title>" },
      with: { t: "${{ trigger.title }}", json: { t: "<+trigger.title>" } },
    };
    const [{ vars }] = simulate(oneStage([{ run }]), { trigger: { title }, secrets: { key: "k" } }).tasks;
    expect([vars.T, vars.PLUGIN_T, JSON.parse(vars.PLUGIN_JSON).t]).toEqual([title, title, title]);
  });

  test("a default is inlined, and the same input from a caller is not", () => {
    const pipeline = { inputs: { flags: { default: "-v -x" } }, ...oneStage(["tool <+inputs.flags>"]) };
    expect(simulate(pipeline).tasks[0].action.script.text).toBe("tool -v -x\n");
    const [task] = simulate(pipeline, { event: manual({ flags: "; id" }) }).tasks;
    expect([task.action.script.text, task.vars.SWITCHYARD_VALUE_1]).toEqual(['tool "${SWITCHYARD_VALUE_1}"\n', "; id"]);
  });

  test("where no reference is safe, a default runs and a caller's value does not", () => {
    const pipeline = { inputs: { n: { default: 2 } }, ...oneStage(["echo $((<+inputs.n> + 1))"]) };
    expect(simulate(pipeline).tasks[0].action.script.text).toBe("echo $((2 + 1))\n");
    const { run, tasks } = simulate(pipeline, { event: manual({ n: "a[$(id)]" }) });
    expect([tasks, run.reason]).toEqual([[], expect.stringContaining("arithmetic")]);
  });

  test("an inlined value that changes the quoting cannot expose the next one", () => {
    const pipeline = oneStage([{ run: "echo <+matrix.open><+trigger.x>", strategy: { matrix: { open: ["$(("] } } }]);
    expect(simulate(pipeline, { trigger: { x: "1" } }).run.reason).toContain("arithmetic");
  });

  test("event text stays outside through env, inputs and templates", () => {
    const templates = { say: "template: { inputs: { what: {} }, step: 'echo <+inputs.what>' }" };
    const use = { template: { uses: "say", with: { what: "<+env.B>" } } };
    const pipeline = { inputs: { a: { default: "<+trigger.x>" } }, env: { B: "<+inputs.a>" }, ...oneStage([use]) };
    expect(simulate(pipeline, { templates, trigger: { x: "$(id)" } }).tasks[0].action.script.text).not.toContain(
      "$(id)",
    );
  });

  test("a default from the event is held to the input's limits", () => {
    const pipeline = {
      inputs: { image: { enum: ["a"], default: "<+trigger.x>" } },
      ...oneStage([{ run: { container: "<+inputs.image>" } }]),
    };
    expect(simulate(pipeline, { trigger: { x: "a" } }).tasks[0].container.image).toBe("a");
    expect(simulate(pipeline, { trigger: { x: "b" } }).run.reason).toBe('input "image" must be one of: a');
  });

  test("an input and the trigger field that it defaults to do not chase each other", () => {
    const pipeline = {
      inputs: { repo: { default: "<+trigger.repo>" } },
      ...oneStage([step("a", { env: { R: "[<+trigger.repo>]" } })]),
    };
    expect(simulate(pipeline).tasks[0].vars.R).toBe("[]");
  });

  test("an event may choose a tag, but cannot turn it into a host", () => {
    const run = (tag) => simulate(oneStage([{ run: { container: "app:<+trigger.tag>" } }]), { trigger: { tag } });
    expect(run("v1.2").tasks[0].container.image).toBe("app:v1.2");
    expect(run("5000/evil").run.reason).toContain('"image" must be');
  });

  test.each([
    ["a\0b", "NUL"],
    ["x".repeat(131_072), "limit of 128 KiB"],
  ])("a value that no variable can carry fails the step", (x, reason) => {
    expect(simulate(oneStage([step("a", { env: { X: "<+trigger.x>" } })]), { trigger: { x } }).run.reason).toContain(
      reason,
    );
  });

  test("built-in variables and names describe the run, and env replaces them", () => {
    const env = {
      CI: "no",
      ALL: "<+pipeline.sequenceId> <+stage.name> <+step.identifier> <+env.DRONE_REPO_NAME> <+trigger.header['X-Id']>",
    };
    const trigger = { repo: "acme/app", branch: "fix", targetBranch: "main" };
    const [{ vars }] = simulate(oneStage([step("a", { env })]), { trigger, event: { headers: { "x-id": "h" } } }).tasks;
    expect(vars).toMatchObject({
      CI: "no",
      ALL: "7 main a app h",
      DRONE_BRANCH: "main",
      DRONE_SOURCE_BRANCH: "fix",
      HARNESS_EXECUTION_ID: "r1",
    });
  });

  test("container settings take their units", () => {
    const container = {
      image: "go",
      cpu: 0.5,
      memory: "1gb",
      user: "root",
      pull: "Always",
      volumes: ["tmp:/scratch"],
      connector: "hub",
    };
    const pipeline = oneStage([{ run: { container } }], {
      platform: { arch: "ARM64" },
      volumes: [{ name: "tmp", uses: "temp" }],
    });
    const [task] = simulate(pipeline, {
      connectors: { hub: { open: { username: "ci" }, hidden: { token: "pw" } } },
    }).tasks;
    expect(task.container).toMatchObject({
      cpuMillis: 500,
      memoryBytes: 2 ** 30,
      user: 0,
      pull: "always",
      registry: { username: "ci", password: "pw" },
    });
    expect([task.container.mounts[0].target, task.platform.arch, task.masks]).toEqual(["/scratch", "arm64", ["pw"]]);
  });

  test("a cache key keeps its checksums for the executor", () => {
    const cache = {
      key: "v1-{{ .Branch }}-{{ checksum \"go.sum\" }}${{ hashFiles('**/a', 'b') }}",
      path: ["/harness/deps", "~/.npm"],
    };
    const sim = simulate(oneStage([step("a")], { cache }), { trigger: { branch: "main" } }).finish();
    expect(sim.tasks.map(({ name }) => name)).toEqual(["restore-cache", "a", "save-cache"]);
    const { key, paths } = sim.tasks[0].action.cache;
    expect(key.filter(Boolean)).toEqual(["v1-", "main", "-", { hashFiles: ["go.sum"] }, { hashFiles: ["**/a", "b"] }]);
    expect([paths, sim.tasks[1].cachedFolders]).toEqual([["deps", "~/.npm"], ["~/.npm"]]);
  });
});

describe("outputs", () => {
  test("cross stages by a stage's own names, and a secret one stays secret", () => {
    const first = { id: "build", steps: [step("v")], outputs: { token: "t-${{ steps.v.outputs.T }}" } };
    const env = { V: "${{ needs.build.outputs.V }}", T: "<+stages.build.outputs.token>" };
    const sim = simulate({ stages: [first, { steps: [step("use", { env })] }] });
    sim.end("v", 0, { V: "1" }, { T: "hush" });
    expect(sim.task("use").env.slice(-2)).toEqual([
      { name: "V", value: "1", secret: false },
      { name: "T", value: "t-hush", secret: true },
    ]);
  });

  test("each entry of a matrix reads its own", () => {
    const sim = simulate(
      oneStage([step("v"), step("use", { env: { V: "<+steps.v.outputs.V>" } })], {
        strategy: { for: { iterations: 2 } },
      }),
    );
    for (const [index, task] of [...sim.active].entries()) sim.end(task, 0, { V: `of ${index}` });
    expect(sim.active.map(({ vars }) => vars.V)).toEqual(["of 0", "of 1"]);
  });

  test("a full path leads to the step's own pass, and from outside to the last", () => {
    const env = { V: "<+pipeline.stages.main.steps.v.output.outputVariables.V>" };
    const looped = oneStage([step("v"), step("use", { env })], { strategy: { for: { iterations: 2 } } });
    const sim = simulate({ stages: [...looped.stages, { steps: [step("later", { env })] }] });
    for (const [index, task] of [...sim.active].entries()) sim.end(task, 0, { V: String(index) });
    expect(sim.finish().tasks.flatMap(({ vars }) => vars.V ?? [])).toEqual(["0", "1", "1"]);
  });

  test("needs as a whole holds the results of what the job needs", () => {
    const report = step("report", { env: { R: "${{ join(needs.*.result) }}" } });
    const jobs = {
      a: { steps: [step("a")] },
      b: { steps: [step("b")] },
      c: { needs: "a", if: "always()", steps: [report] },
    };
    const sim = simulate(JSON.stringify({ jobs }));
    sim.end("b");
    sim.end("a", 3);
    expect(sim.task("report").vars.R).toBe("failure");
  });

  test("a secret output cannot reach what others can read", () => {
    const sim = simulate(oneStage([step("v"), { approval: { with: { message: "<+steps.v.outputs.T>" } } }]));
    sim.end("v", 0, {}, { T: "hush" });
    expect(sim.run.reason).toContain("a secret cannot be part of");
    expect(JSON.stringify(sim.run)).not.toContain("hush");
  });
});

describe("secrets", () => {
  const secrets = { key: "k-plain", "account.key": "k-account", "org.key": "k-org" };

  test("scopes are separate, composed values are secret, and every step's log hides them", () => {
    const env = {
      A: "${{ secrets.account.key }}",
      B: 'Bearer <+secrets.getValue("org.key").toUpperCase()>',
      C: "<+env.OUTER>",
    };
    const sim = simulate(
      { env: { OUTER: "${{ secrets.key }}" }, ...oneStage([step("a", { env }), step("b")]) },
      { secrets },
    ).finish();
    expect(sim.tasks[0].env.filter(({ secret }) => secret).map(({ value }) => value)).toEqual([
      "k-plain",
      "k-account",
      "Bearer K-ORG",
      "k-plain",
    ]);
    expect(sim.tasks[0].masks).toContain("K-ORG");
    expect(sim.tasks[1].masks).toEqual(expect.arrayContaining(Object.values(secrets)));
  });

  test.each([
    [{ pipelines: ["de*"], events: ["deploy"], images: ["acme/tool"] }, undefined],
    [{ pipelines: ["other"] }, 'the pipeline "demo"'],
    [{ events: ["push"] }, "the event deploy"],
    [{ images: ["acme/tool:2"] }, 'the image "acme/tool:1"'],
    [{ images: ["acme/*", "!acme/tool:1"] }, 'the image "acme/tool:1"'],
  ])("limited to %j", (only, refusedFor) => {
    const run = { container: "acme/tool:1", env: { K: "${{ secrets.key }}" } };
    const sim = simulate(oneStage([{ name: "a", run }]), { secrets: { key: { hidden: { value: "k" }, only } } });
    expect(sim.step("a").reason).toBe(refusedFor && `the secret "key" is not allowed for ${refusedFor}`);
  });

  test("inputs sent in an event cannot choose one", () => {
    const pipeline = {
      inputs: { k: { type: "secret", default: "key" } },
      ...oneStage([step("a", { env: { K: "<+inputs.k>" } })]),
    };
    const options = { secrets, event: { type: "workflow_dispatch" }, trigger: { inputs: { k: "org.key" } } };
    expect(simulate(pipeline, options).tasks[0].vars.K).toBe("k-plain");
  });
});

describe("clone", () => {
  const SHA = "a".repeat(40);
  const push = {
    repo: "acme/app",
    cloneUrl: "https://git.example/acme/app.git",
    branch: "main",
    ref: "refs/heads/main",
    commitSha: SHA,
  };
  const pull = { ...push, branch: "fix", ref: "refs/pull/4/head", pullReq: 4, targetBranch: "main" };
  const connectors = { git: { open: { type: "gitlab", url: "https://git.example" }, hidden: { token: "t" } } };
  const event = { forge: "github", connector: "git" };
  const first = (clone, trigger, options = { event }) =>
    simulate({ clone, ...oneStage([step("a")]) }, { trigger, connectors, ...options });

  test.each([
    [undefined, push, { ref: "refs/heads/main", sha: SHA, depth: 50 }],
    [
      { ref: { type: "branch", name: "<+trigger.branch>" }, depth: 1 },
      pull,
      { ref: "refs/pull/4/head", sha: SHA, depth: 1 },
    ],
    [{ ref: { type: "branch", name: "dev" } }, push, { ref: "refs/heads/dev", sha: undefined }],
    [{ ref: { type: "tag", name: "main" } }, push, { ref: "refs/tags/main", sha: undefined }],
    [{ ref: "b".repeat(40) }, push, { sha: "b".repeat(40) }],
    [{ ref: { number: 9 } }, pull, { ref: "refs/pull/9/head", sha: undefined }],
    [{ strategy: "merge" }, pull, { mergeInto: "main", depth: 0 }],
    [{ repo: "acme/other" }, push, { url: "https://git.example/acme/other.git", ref: undefined, sha: undefined }],
  ])("%j", (clone, trigger, wanted) => {
    expect(first(clone, trigger).tasks[0]).toMatchObject({ action: { clone: wanted }, cloneConnector: { token: "t" } });
  });

  test("only a forge's event, or a named repository, makes a stage clone", () => {
    expect(
      [first(undefined, push, {}), first(false, push), first({ repo: push.cloneUrl }, {}, {})].map(
        (sim) => sim.running()[0],
      ),
    ).toEqual(["a", "a", "clone"]);
  });

  test.each([
    "https://other.example/a.git",
    "http://git.example/a.git",
    "https://git.example@other.example/a",
    "https://git.example\\@other.example/a",
    "https://git.example.other.example/a",
  ])("%s gets no credential", (repo) =>
    expect(first({ repo: "<+trigger.repo>", connector: "git" }, { repo }, {}).tasks[0].cloneConnector).toBeUndefined(),
  );

  test.each([
    [{}, "is empty"],
    [{ repo: "acme/app" }, '"connector"'],
    [{ repo: "../x" }, "neither a URL"],
  ])("%j cannot be cloned", (trigger, reason) => {
    expect(first({ repo: "<+trigger.repo>" }, trigger, {}).run.reason).toContain(reason);
  });
});
