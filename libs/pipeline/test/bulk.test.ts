import fc from "fast-check";
import { expect, test } from "vitest";
import { checkFile, DEFAULT_PIPELINE_LIMITS, expandMatrix, identify } from "../src/index.ts";

test("a matrix has the combinations that no rule excludes, in order", () => {
  const [name, value] = [fc.constantFrom("a", "b", "c", "d"), fc.constantFrom(1, "1", 2, "x")];
  const axes = fc.dictionary(name, fc.array(value, { maxLength: 3 }), { minKeys: 1 });
  const holds = (lists, exclude) => {
    const all = Object.entries(lists).reduce(
      (entries, [key, values]) => entries.flatMap((entry) => values.map((each) => ({ ...entry, [key]: each }))),
      [{}],
    );
    const fits = (entry, rule) => Object.keys(rule).every((key) => `${entry[key]}` === `${rule[key]}`);
    const kept = all.filter((entry) => !exclude.some((rule) => fits(entry, rule)));
    expect(JSON.stringify(expandMatrix({ ...lists, exclude }, 256))).toBe(JSON.stringify(kept));
  };
  fc.assert(fc.property(axes, fc.array(fc.dictionary(name, value, { maxKeys: 2 }), { maxLength: 3 }), holds));
});

test("a stored pipeline opens though it has more values than a new one may", () => {
  const rows = `[&a [${"1,".repeat(300)}]${",*a".repeat(300)}]`;
  const text = `pipeline: {stages: [{steps: [{run: {container: a, with: {rows: ${rows}}}}]}]}`;
  expect(checkFile(text).documents).toEqual([]);
  expect(checkFile(text, { limits: { ...DEFAULT_PIPELINE_LIMITS, isStored: true } }).documents).toHaveLength(1);
});

test("a document keeps its kind and its name as spelt, even with a fault", () => {
  const text = "\ufefftemplate:\r\n  name: 007\r\n  version: 1.10\r\n  step: [";
  expect(identify(text, "file")).toEqual({ kind: "template", name: "007@1.10" });
});
