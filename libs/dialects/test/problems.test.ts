import { describe, expect, test } from "vitest";
import { checkText, detectDialect, joinFiles, translate } from "../src/index.ts";

const problemsOf = (dialect, text) =>
  translate(dialect, [{ path: "ci.yml", text }]).problems.map(
    ({ line, column, severity, message }) => `${line}:${column} ${severity} ${message}`,
  );
const step = (lines) => `steps:\n  - name: a\n    image: alpine\n${lines.replace(/^/gm, "    ")}\n`;
const droneStep = (lines) => `kind: pipeline\n${step(lines)}`;

test.each([
  ["woodpecker", step("comands: [ls]"), /^4:5 error unknown key "comands"; did you mean "commands"/],
  ["woodpecker", step("commands:\n  - echo a: b"), /^5:9 error .*quote a value/],
  ["woodpecker", step("when: { event: [push, pul_request] }"), /^4:27 error .*did you mean "pull_request"/],
  ["woodpecker", step("commands: |\n  ls\n  echo ${A B}"), /^6:12 error "\$\{A" needs a "}"/],
  ["woodpecker", step("commands: echo ${HOME}"), /^4:20 warning HOME has no value.*\$\$\{HOME\}/],
  ["woodpecker", step("when: { evaluate: 'CI_REPO == now()' }"), /^4:35 error .*"now" is not supported/],
  ["woodpecker", step("devices: [/dev/kvm]"), /^4:5 error "devices" is not supported/],
  ["woodpecker", step("network_mode: host"), /^4:5 warning "network_mode" is ignored/],
  ["woodpecker", step("privileged: ${CI_COMMIT_TAG}"), /^4:17 error "privileged" cannot depend on the event/],
  ["woodpecker", `whem: { event: tag }\n${step("")}`, /^1:1 error unknown key "whem"; did you mean "when"/],
  ["woodpecker", `anchors: [a]\n${step("")}`, /^1:1 warning "anchors" is ignored/],
  ["crow", `notify: false\n${step("")}`, /^1:1 warning "notify" is ignored/],
  ["drone", "kind: pipeline\ntype: ssh\nsteps: [{ name: a, image: b }]", /^2:7 error the type "ssh" is not supported/],
  ["drone", `${droneStep("")}---\nkind: signature\nhmac: abc`, /^7:7 warning this signature is ignored/],
  ["featherci", `on: push\n${step('if: tag == "v1"')}`, /^5:9 error unknown variable "tag"/],
])("%s: its own problem %#", (dialect, text, expected) => {
  expect(problemsOf(dialect, text)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  [
    "woodpecker",
    step("commands: |\n  echo ${CI_REPO}\n  eval ${CI_COMMIT_MESSAGE}"),
    /^6:12 error .*"eval".*"\$\$\{CI_COMMIT_MESSAGE\}" leaves it to the shell/,
  ],
  ["woodpecker", "steps:\n  a:\n    image: reg/${CI_COMMIT_BRANCH}/app", /^3:16 error .*cannot choose an image/],
  ["woodpecker", step("depends_on: [a]"), /^4:18 error .*cycle/],
  [
    "woodpecker",
    step("backend_options:\n  kubernetes:\n    resources: { limits: { cpu: lots } }"),
    /^6:37 error .*quantity/,
  ],
  ["woodpecker", `# switchyard-cron: nightly 61 * * * *\n${step("")}`, /^1:1 error .*cron/],
  ["drone", droneStep("volumes: [{ name: cach, path: /c }]"), /^5:23 error unknown volume "cach"/],
  ["featherci", `on: push\n${step("depends_on: [tset]")}`, /^5:18 error nothing .* is called "tset"/],
])("%s: the native checker's problem %#", (dialect, text, expected) => {
  expect(problemsOf(dialect, text)).toEqual([expect.stringMatching(expected)]);
});

test("a commit's hash and a run's number may stand anywhere in a script", () => {
  expect(
    problemsOf("woodpecker", step('commands: ssh host "deploy ${CI_COMMIT_SHA:0:8} ${CI_PIPELINE_NUMBER}"')),
  ).toEqual([]);
});

test("a problem in a folder names its file, or its line in the joined text", () => {
  const files = [
    { path: "a.yaml", text: `---\n${step("")}`.replaceAll("\n", "\r\n") },
    { path: "b.yaml", text: `\uFEFFdepends_on: [aa]\n${step("")}` },
  ];
  expect(translate("woodpecker", files).problems).toMatchObject([{ file: "b.yaml", line: 1, column: 14 }]);
  expect(checkText(joinFiles(files))).toMatchObject({ dialect: "woodpecker", problems: [{ line: 8, column: 14 }] });
});

test.each([
  ["x.yaml", step(""), "woodpecker"],
  ["x.yaml", "pipeline:\n  build: { image: a }", "woodpecker"],
  ["x.yaml", step("settings: { tags: [a, ${CI_COMMIT_TAG}] }"), "woodpecker"],
  ["app/.crow/x.yaml", step(""), "crow"],
  ["x.yaml", `---\nkind: secret\n---\n${droneStep("")}`, "drone"],
  [".drone.yml", "not: [yaml", "drone"],
  ["x.yaml", `on: push\n${step("")}`, "featherci"],
  [".woodpecker/x.yaml", "pipeline: { stages: [] }", undefined],
  ["x.yaml", "on: push\njobs: {}", undefined],
  ["x.yaml", "on: push\nsteps: [ls]", undefined],
  ["x.yaml", "pipeline:\n  stages: []\nsteps: [{ image: a }]", undefined],
])("detects %s: %#", (path, text, expected) => {
  expect(detectDialect({ path, text })).toBe(expected);
});

describe("past a limit", () => {
  const bomb = Array.from({ length: 40 }, (_, at) => `  - &a${at + 1} [<<: *a${at}, <<: *a${at}]`).join("\n");
  const axis = `[${Array.from({ length: 16 }, (_, at) => at)}]`;
  test.each([
    [`variables:\n  - &a0 [ls]\n${bomb}\n${step("commands: *a40")}`, /aliases written out/],
    [step(`settings: { a: ${"[".repeat(5000)}${"]".repeat(5000)} }`), /nested/],
    [step(`commands: ${"${A:-".repeat(5000)}`), /nested deeper/],
    [step(`when: { evaluate: "${"(".repeat(400)}" }`), /nested deeper/],
    [`matrix: { A: ${axis}, B: ${axis}, C: ${axis} }\n${step("")}`, /limit of 256 entries/],
    [`matrix: { A: [${"a".repeat(9000)}] }\n${step('pull: "${A//a/${A//a/${A}}}"')}`, /limit/],
    [`matrix: { A: ${axis}, B: ${axis} }\n${step(`pull: \${A}\ncommands: ${"x".repeat(50_000)}`)}`, /size limit/],
    [`steps:\n${"  - { image: a }\n".repeat(1001)}`, /limit of 1000 steps/],
    [Array(300).fill(step("")).join("---\n"), /at most 256 documents/],
    [`# ${"x".repeat(1_100_000)}`, /larger than the limit of 1 MiB/],
  ])("a file is refused: %#", (text, expected) => {
    expect(problemsOf("woodpecker", text).join("\n")).toMatch(expected);
  });
});
