import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { cases } from "../../../tests/support/seed-properties.ts";
import { checkFile, checkInputs, conditionVerdict, gatherTemplates } from "../src/index.ts";

const listed = (text, options) =>
  checkFile(text, options).problems.map(({ line, column, message }) => `${line}:${column} ${message}`);
const withSteps = (steps, more = {}) => JSON.stringify({ pipeline: { ...more, stages: [{ steps }] } });
const errorsOf = (text, options) =>
  checkFile(text, options)
    .problems.filter(({ severity }) => severity === "error")
    .map(({ message }) => message);

test("every problem is reported at once, at its own place, with a suggestion", () => {
  const text = `pipeline:
  on: [pussh]
  inputs:
    mode: { type: strng }
  stages:
    - platfrom: { arch: arm64 }
      steps:
        - 42
        - timeout: soon
          run:
            script: |
              echo "fine"
              echo <+inputs.mdoe> \${{ triger.repo }}
        - { needs: first, run: "echo <+trigger.comitSha>" }
`;
  expect(listed(text)).toEqual([
    expect.stringMatching(/^2:8 .*did you mean "push"/),
    '4:19 unknown value "strng"; did you mean "string"?',
    '6:7 unknown key "platfrom"; did you mean "platform"?',
    "8:11 expected text or a map, found 42",
    expect.stringMatching(/^9:20 "timeout" must be a duration/),
    '13:29 unknown input "mdoe"; did you mean "mode"?',
    '13:39 unknown name "triger"; did you mean "trigger"?',
    '14:20 nothing in the same list is called "first"',
    expect.stringMatching(/^14:48 .*did you mean "commitSha"/),
  ]);
  expect(checkFile(text).documents).toEqual([]);
});

describe("YAML", () => {
  const clean = "pipeline:\n  stages:\n    - steps:\n        - run: |\n            echo a\n            echo b\n";

  test.each([
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["a byte-order mark", `\uFEFF${clean}`],
    ["document markers and blank lines", `\n\n---\n${clean}\n---\n# nothing\n`],
    ["an empty env", `${clean}  env:\n    # A: b\n`],
  ])("%s changes nothing", (_, text) => expect(checkFile(text)).toEqual(checkFile(clean)));

  test.each([
    ["", "1:1 the file is empty"],
    [clean.replace("stages", "Stages"), '2:3 unknown key "Stages"; did you mean "stages"?'],
    [clean.replace("  stages", "\tstages"), "indent with plain spaces"],
    [`${clean}  stages: []\n`, '7:3 "stages" is given twice'],
    [`${clean}on: push\n`, '"on" belongs inside "pipeline"'],
    [`${clean}        - echo note: done\n`, "in quotes"],
    [`${clean}  env: { A: "<+secrets.getValue("a")>" }\n`, "single quotes"],
    [`${clean}  if: !cancelled()\n`, 'quote text that starts with "!"'],
    [`${clean}  env: &a { A: *a }\n`, 'no anchor "&a"'],
    ["[".repeat(20_000), "nested"],
    [`${clean}#${"x".repeat(1024 * 1024)}`, "limit of 1 MiB"],
  ])("%.0s%#", (text, message) => expect(listed(text).join("\n")).toContain(message));

  test("aliases cannot blow a file up", () => {
    const levels = Array.from(
      { length: 30 },
      (_, index) => `l${index + 1}: &l${index + 1} [*l${index}, *l${index}, *l${index}]`,
    );
    expect(listed(`l0: &l0 x\n${levels.join("\n")}`)).toEqual([expect.stringContaining("aliases written out")]);
  });

  test("merges yield to written keys", () => {
    const text =
      "pipeline:\n  stages:\n    - &base { name: one, timeout: 1m, steps: [a] }\n    - { name: two, <<: *base }\n";
    expect(checkFile(text).documents[0].plan.root.children.map(({ name }) => name)).toEqual(["one", "two"]);
  });

  test("a sound document is kept beside a faulty one", () => {
    expect(checkFile(`${clean}---\npipeline: {}\n`)).toMatchObject({
      documents: [{ kind: "pipeline" }],
      problems: [{ line: 8 }],
    });
  });
});

describe("what an event may not do", () => {
  test.each([
    [{ run: { container: "<+trigger.image>" } }, "cannot choose an image"],
    [{ run: { container: "acme/<+trigger.name>:1" } }, "cannot choose an image"],
    [{ run: { container: "host:<+trigger.port>/app" } }, "cannot choose an image"],
    [{ run: { container: "<+inputs.free>" } }, "cannot choose an image"],
    [{ run: "a", env: { A: "<+secrets.getValue(trigger.name)>" } }, "cannot choose a secret"],
    [{ run: "a", env: { A: '<+secrets.getValue("key_<+inputs.free>")>' } }, "cannot choose a secret"],
    [{ run: "a", env: { A: "<+inputs[trigger.name]>" } }, "cannot choose an input"],
    [{ clone: { repo: "a/b", connector: "<+trigger.name>" } }, 'cannot choose "connector"'],
    [{ run: { container: { image: "a", entrypoint: "<+trigger.name>" } } }, 'cannot choose "entrypoint"'],
    [{ run: { container: { image: "a", args: ["-c", "echo <+trigger.name>"] } } }, "could be run as code"],
    [{ run: { container: { image: "a", args: ["${{ secrets.key }}"] } } }, "a secret cannot be part"],
    ["cat <<'EOF'\n<+trigger.name>\nEOF", '"env:"'],
    ["echo $((<+inputs.few> + 1))", '"env:"'],
  ])("%j", (step, message) => {
    const inputs = { free: { default: "a" }, few: { enum: [1] } };
    expect(errorsOf(withSteps([step], { inputs }))).toEqual([expect.stringContaining(message)]);
  });

  test("it may choose a tag, among written values, or through a limited input", () => {
    const images = ["app:<+trigger.tag>", "app@<+trigger.digest>", "<+inputs.few>", "${{ trigger.tag ? 'a' : 'b' }}"];
    const steps = images.map((container) => ({ run: { container, env: { A: "<+secrets.getValue(inputs.few)>" } } }));
    expect(listed(withSteps(steps, { inputs: { few: { pattern: "a|b" } } }))).toEqual([]);
  });

  test("nor can it name a secret through a default", () => {
    const inputs = { key: { type: "secret", default: "<+trigger.name>" } };
    expect(errorsOf(withSteps(["a"], { inputs }))).toEqual([expect.stringContaining("cannot choose a secret")]);
  });
});

test.each([
  [
    [
      { id: "a", needs: "b", run: "x" },
      { id: "b", needs: "a", run: "x" },
    ],
    "cycle: a needs b needs a",
  ],
  [
    [
      { id: "a", run: "x" },
      { id: "a", run: "x" },
    ],
    "used twice",
  ],
  [[{ run: "x", approval: {} }], 'both "run" and "approval"'],
  [[{ name: "a" }], "a step needs one of"],
  [[{ run: {} }], "nothing to run"],
  [[{ name: "build", run: "x" }, "echo <+steps.biuld.outputs.A>"], 'did you mean "build"'],
  [[{ name: "build", run: "x" }, "echo <+steps.build.output.A>"], "outputVariables"],
  [["echo <+matrix.go>"], "outside a strategy"],
  [["echo ${{ success() }}"], 'only in "if"'],
  [[{ if: 'branch =~ "(?=a)"', run: "x" }], "regular expression"],
  [[{ if: "branch == main", run: "x" }], "text needs quotes"],
  [[{ run: "x", env: { "A B": 1 } }], "cannot name a variable"],
  [[{ run: { container: { image: "a", volumes: ["data:/d"] } } }], 'unknown volume "data"'],
  [[{ run: "x", strategy: { matrix: { a: Array(17).fill(1), b: Array(16).fill(1) } } }], "limit of 256"],
  [Array(5).fill({ run: "x", strategy: { for: { iterations: 201 } } }), "limit of 1000 steps"],
  [[{ run: "x", cache: { key: "{{ .Brnch }}", path: "a" } }], 'did you mean ".Branch"'],
  [[{ run: "x", cache: ["dist/*.js"] }], "wildcards"],
  [[{ run: "x", cache: ["../up"] }], 'without ".."'],
  [[{ action: { uses: "http" } }], "only Harness hosts"],
])("%j is refused", (steps, message) => expect(errorsOf(withSteps(steps))).toEqual([expect.stringContaining(message)]));

test.each([
  [{ if: "cancelled()", run: "x" }, ["never holds"]],
  [{ if: "!cancelled()", run: "x" }, []],
  [{ group: ["echo <+steps.z.outputs.V>", { id: "z", run: "x" }] }, ["comes later"]],
  ["echo $((<+pipeline.sequenceId> + 100))", []],
  [{ run: "x", env: { PATH: "/opt/bin:$PATH", PRICE: "$5" } }, ["$PATH stays text"]],
])("%j would not do what it seems to", (step, warnings) => {
  expect(listed(withSteps([step]))).toEqual(warnings.map((text) => expect.stringContaining(text)));
});

describe("templates", () => {
  const templates = new Map([
    [
      "py",
      "template:\n  inputs: { who: { required: true } }\n  step:\n    run: { shell: python, script: 'print(<+inputs.who>)' }\n",
    ],
    ["loop", "template: { step: { template: { uses: loop } } }"],
    ["outer", "template: { step: { template: { uses: py, with: { who: 1 } } } }"],
    ...Array.from({ length: 9 }, (_, index) => [
      `wide${index}`,
      JSON.stringify({ template: { step: { group: Array(20).fill({ template: { uses: `wide${index + 1}` } }) } } }),
    ]),
  ]);
  const use = (uses, given) => errorsOf(withSteps([{ template: { uses, with: given } }]), { templates });

  test("are checked with the values of each use", () => {
    expect(use("py", { who: 1 })).toEqual([]);
    expect(use("py", { who: "<+trigger.actor>" })).toEqual([
      expect.stringMatching(/^in template "py", line 4: .*Python/),
    ]);
    expect(use("py", { woh: 1 }).join()).toMatch(/"who" is required.*did you mean "who"/);
  });

  test("cannot recur or multiply without end", () => {
    expect(use("loop")).toEqual([expect.stringContaining("cycle: loop uses loop")]);
    expect(use("wide0")).toContainEqual(expect.stringContaining("limit of 1000 steps"));
  });

  test("are gathered through each other", async () => {
    const gathered = await gatherTemplates(withSteps([{ template: { uses: "outer" } }]), async (name) =>
      templates.get(name),
    );
    expect([...gathered.keys()]).toEqual(["outer", "py"]);
  });
});

test("a caller's inputs are held to their types and limits", () => {
  const inputs = {
    count: { type: "number", required: true },
    mode: { enum: ["fast"] },
    tag: { pattern: "v\\d+" },
    key: { type: "secret", default: "ours" },
    theirs: { type: "secret" },
  };
  const { plan } = checkFile(withSteps(["a"], { inputs })).documents[0];
  expect(checkInputs(plan, { count: "3", mode: "fast", tag: "v1", key: "ours", theirs: "org.key" })).toEqual([]);
  const problems = checkInputs(plan, { cuont: 1, mode: "slow", tag: "v1; id", key: "other" });
  expect(problems.map(({ input }) => input)).toEqual(["cuont", "count", "mode", "tag", "key"]);
});

test("the pipeline's if names what it saw", () => {
  const { plan } = checkFile(withSteps(["a"], { if: "${{ trigger.currentCost > 100 }}" })).documents[0];
  const verdict = (currentCost) => conditionVerdict(plan, { type: "cost_spike", trigger: { currentCost } }, "p");
  expect(verdict(99)).toEqual({
    holds: false,
    reason: "if: ${{ trigger.currentCost > 100 }} is false (trigger.currentCost is 99)",
  });
  expect([verdict(101).holds, verdict("lots").isError]).toEqual([true, true]);
});

describe("properties", () => {
  const words =
    "pipeline template jobs stages steps run script container image parallel group strategy matrix include for while iterations needs if env with inputs type default cache clone ref name id on-failure action retry agent uses approval services volumes outputs output background workspace runtime repo platform __proto__ toString text".split(
      " ",
    );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, 0, 1.5, "", "a", "<+trigger.x>", "<+", "${{ matrix.a }}", "retry", "secret", {
        toString: 1,
      }),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...words), tie("value"), { maxKeys: 3 }),
    ),
  }));
  const fields = fc.dictionary(fc.constantFrom(...words), value, { maxKeys: 3 });

  function compilesOrExplains(text) {
    const { documents, problems } = checkFile(text);
    expect(documents.length > 0 || problems.some(({ severity }) => severity === "error")).toBe(true);
    const lines = text.split("\n");
    for (const { line, column } of problems) expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
  }

  test("any document compiles, or is refused at a place in the file", () => {
    const documents = fc.tuple(fields, fields, fields, fields).map(([pipeline, stage, step, run]) => ({
      pipeline: { stages: [{ steps: [{ run: { script: "a", ...run } }, step], ...stage }], ...pipeline },
    }));
    const holds = (document) => compilesOrExplains(stringify(document).replaceAll("1.5", "1.50"));
    fc.assert(fc.property(fc.oneof(documents, value), holds), { numRuns: cases(500) });
  });

  test("so is any text", () => {
    const pieces = fc.array(fc.constantFrom(..."[]{}:,-&*!|>'\"#?% \n\t", "<<", "pipeline", "a", "---"), {
      maxLength: 25,
      size: "max",
    });
    fc.assert(
      fc.property(pieces, (parts) => compilesOrExplains(parts.join(""))),
      { numRuns: cases(500) },
    );
  });
});
