import { checkFile } from "@switchyard/pipeline";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { cases } from "../../../tests/support/seed-properties.ts";
import { translate } from "../src/index.ts";

const WOODPECKER = `
name: all
labels: { platform: linux/amd64, zone: eu }
matrix: { GO: ["1.20", "1.21"] }
workspace: { base: /go, path: src/app }
clone: [{ name: git, image: woodpeckerci/plugin-git, settings: { depth: 1 } }]
concurrency: { limit: 1, group: g }
runs_on: [success, failure]
when: [{ event: [push, tag], branch: { exclude: wip }, path: { include: [a], on_empty: false } }]
services: { db: { image: postgres, ports: [5432], environment: [A=b] } }
steps:
  - name: test
    image: golang:\${GO}
    commands: ["echo \${CI_COMMIT_SHA:0:8}"]
    environment: { KEY: { from_secret: key } }
    secrets: [{ source: a, target: b }]
    volumes: [/a:/b]
    tmpfs: [/t:size=1m]
    directory: sub
    backend_options: { docker: { user: "1:1" }, kubernetes: { nodeSelector: { a: b }, secrets: [{ name: s }] } }
    when: { status: failure, matrix: { GO: "1.20" }, evaluate: 'CI_REPO contains "a"' }
  - { name: push, image: plugin, settings: { tags: [a] }, depends_on: [{ name: test, optional: true }], failure: ignore }
`;
const DRONE = `
kind: pipeline
type: kubernetes
name: all
platform: { os: linux, arch: arm64 }
node: { zone: eu }
metadata: { namespace: ci }
tolerations: [{ key: a, toleration_seconds: 1 }]
workspace: { path: /src }
clone: { depth: 1 }
concurrency: { limit: 1 }
environment: { A: b }
trigger: { event: { exclude: [tag] }, branch: main, status: [failure] }
volumes: [{ name: v, temp: { medium: memory } }, { name: h, host: { path: /h } }]
services: [{ name: db, image: postgres, command: [a] }]
steps:
  - { name: a, image: b, user: "1", commands: [ls], volumes: [{ name: v, path: /v }], resources: { limits: { cpu: 500, memory: 1GiB } } }
  - { name: c, image: d, depends_on: [a], settings: { k: { from_secret: k } }, when: { ref: refs/tags/* } }
`;
const FEATHERCI = `
name: all
on: { push: { branches: [main] }, pull_request: null }
steps:
  - { name: a, image: b, commands: [ls], env: { K: $K }, secrets: [K], working_dir: /workspace/a, timeout_minutes: 1, continue_on_error: true }
  - { name: c, image: d, services: [{ image: redis, env: { A: b } }], cache: { key: k, paths: [p] }, if: 'branch =~ "a/*"' }
  - { name: gate, type: approval, depends_on: [a] }
`;

const PIECES = [
  ..."'\"\\{}[]():,#%/*! \n-=a1",
  "${",
  "$$",
  "<+",
  "${{",
  "${GO}",
  "CI_REPO",
  "DRONE_TAG",
  "not ",
  " in ",
  "&&",
  "include",
  "__proto__",
  "constructor",
  "../",
  "\0",
  "é",
];
const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 8 });
const leaf = fc.oneof(
  { weight: 4, arbitrary: text },
  fc.constantFrom(null, true, 0, -1, 1.5, "constructor", { toString: 1 }, "${CI_REPO}", "${GO}"),
);
const junk = fc.oneof(
  { weight: 3, arbitrary: leaf },
  fc.array(leaf, { maxLength: 2 }),
  fc.dictionary(text, leaf, { maxKeys: 2 }),
);

const placesIn = (value) =>
  typeof value === "object" && value
    ? Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])])
    : [];

/** It translates to a valid pipeline or is refused, and each problem is at a place that the file has. */
function expectSound(dialect, file) {
  const { yaml, problems } = translate(dialect, [{ path: "f", text: file }]);
  const lines = file.split(/\r\n?|\n/);
  for (const { file: path, line, column, message } of problems) {
    expect([path, column >= 1, column <= lines[line - 1].length + 1], message).toEqual(["f", true, true]);
    expect(message).not.toMatch(/undefined|\[object|[\ufdd0-\ufdd7]|its translation is not/);
  }
  expect(problems.some(({ severity }) => severity === "error")).toBe(yaml === undefined);
  if (yaml) expect(checkFile(yaml).documents).toHaveLength(1);
  return yaml;
}

const numRuns = cases(50);

test.each([
  ["woodpecker", WOODPECKER],
  ["drone", DRONE],
  ["featherci", FEATHERCI],
])("%s: any value or text in any place", (dialect, sample) => {
  expect(expectSound(dialect, sample)).toBeDefined();
  // Without a value, the place gets a copy of another, which is likelier than junk to pass the first checks.
  const change = fc.tuple(fc.nat(), fc.nat(), fc.option(junk, { nil: undefined, freq: 3 }));
  const swapped = fc.array(change, { minLength: 1, maxLength: 3 }).map((changes) => {
    const document = parse(sample);
    const places = placesIn(document);
    for (const [index, otherIndex, value] of changes) {
      const [[parent, key], [other, otherKey]] = [index, otherIndex].map((each) => places[each % places.length]);
      parent[key] = structuredClone(value === undefined ? other[otherKey] : value);
    }
    return stringify(document);
  });
  const spliced = fc
    .tuple(fc.nat(sample.length), fc.nat(5), text)
    .map(([at, cut, more]) => sample.slice(0, at) + more + sample.slice(at + cut));
  fc.assert(
    fc.property(fc.oneof({ weight: 3, arbitrary: swapped }, spliced), (file) => void expectSound(dialect, file)),
    { numRuns },
  );
});

test("any text as an evaluate or a command", () => {
  const long = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 12 });
  const file = (evaluate, command) =>
    stringify({ steps: { a: { image: "b", commands: [command], when: { evaluate } } } });
  fc.assert(
    fc.property(long, long, (one, other) => void expectSound("woodpecker", file(one, other))),
    { numRuns },
  );
});
