import { checkFile } from "@switchyard/pipeline";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { specText, withPaths } from "../src/spec-text.ts";

test("the key that kubectl makes of an unquoted `on` is read as `on`", () => {
  expect(parse(specText({ true: "push", stages: [] }))).toEqual({ pipeline: { on: "push", stages: [] } });
});

test("any spec comes back from its text unchanged", () => {
  const text = fc.string({
    unit: fc.constantFrom("<+a ? b : c>", "${{ x }}", "\n", " ", "#", "1.20", "'", "- ", "null"),
  });
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom("a", "b"), fc.array(text), { noNullPrototype: true }), (spec) => {
      expect(parse(specText(spec)).pipeline).toEqual(spec);
    }),
  );
});

test("problems are placed by their paths", () => {
  const steps = ["echo fine", { run: { script: "one\necho <+inputs.nope>" } }, { run: "true", timeuot: "1m" }];
  const text = specText({ on: { push: { brnches: ["main"] } }, stages: [{ steps }] });
  expect(withPaths(text, checkFile(text).problems).map(({ path }) => path)).toEqual([
    "spec.on.push.brnches",
    "spec.stages[0].steps[1].run.script",
    "spec.stages[0].steps[2].timeuot",
  ]);
});
