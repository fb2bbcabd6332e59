import fc from "fast-check";
import { RE2JS } from "re2js";
import { describe, expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import { evaluate, parseExpression } from "../src/index.ts";
import { indexIn, lastIndexIn } from "../src/text-search.ts";

const MIB = 1024 * 1024;
const resultOf = (text, roots = {}) => evaluate(parseExpression(text).expression, { root: (name) => roots[name] });
const as = (count) => "a".repeat(count);
const list = (count, item) => Array.from({ length: count }, (_, index) => item(index));

// With time in the square of the size, each of these would take from minutes to days.
describe("event-sized values", () => {
  const rare = `${as(MIB / 2)}b${as(MIB / 2)}`;
  test.each([
    ["t.indexOf(u)", () => ({ t: as(2 * MIB), u: rare }), -1],
    ["t.lastIndexOf(u)", () => ({ t: as(2 * MIB), u: rare }), -1],
    ["t.contains(u) || contains(t, u)", () => ({ t: as(2 * MIB), u: rare }), false],
    ["t.replace(u, '').length()", () => ({ t: as(2 * MIB) + rare, u: rare }), 2 * MIB],
    ["t.replaceAll('<.*>|a', '').length()", () => ({ t: as(MIB / 4) }), 0],
    ["t.contains(u) || u =~ t", () => ({ t: list(100_000, Number), u: list(100_000, Number) }), false],
    ["t.contains(u)", () => ({ t: list(100_000, Number), u: "1".repeat(MIB) }), false],
    ["t.*[u].size()", () => ({ t: list(100_000, () => []), u: "1".repeat(MIB) }), 0],
    ["glob(t, u)", () => ({ t: list(200_000, (n) => `a${n}`), u: list(200_000, (n) => `b${n}`) }), false],
  ])("%s answers", (text, roots, wanted) => expect(resultOf(text, roots())).toBe(wanted));

  test.each([
    ["t.split('a*b|a')", () => ({ t: as(MIB) }), "reads on past its matches"],
    ["t.replaceAll('(a*b|a)', '$1')", () => ({ t: as(MIB) }), "reads on past its matches"],
    ["t.replaceFirst(u, '$1')", () => ({ t: as(100_000), u: `${"(a?)".repeat(240)}b` }), "the text is too long"],
    ["t.replaceAll('(b?)', u)", () => ({ t: as(MIB), u: "$1".repeat(MIB) }), "at most 1000 times"],
    ["t.replaceAll('(b?)', u)", () => ({ t: as(MIB), u: "$1".repeat(1000) }), "the limit of 33554432 groups"],
    ["t.replaceFirst('a+', u)", () => ({ t: as(MIB), u: "$0".repeat(1000) }), "32 MiB"],
    ["glob(t, u)", () => ({ t: "a", u: list(100_000, (n) => `b${n}*`) }), "at most 65536 characters"],
    ["glob(t, u)", () => ({ t: list(1000, () => as(9000)), u: list(1000, (n) => `b${n}*`) }), "limit of 200000000"],
    ["glob(t, u)", () => ({ t: as(MIB), u: `*a${"?".repeat(200)}` }), "the text is too long"],
    [`${"toJSON(".repeat(30)}t${")".repeat(30)}`, () => ({ t: '"' }), "32 MiB"],
    [`[${list(200, () => "t")}] == ''`, () => ({ t: as(20 * MIB) }), "32 MiB"],
    [`contains([${list(200, () => "t")}], 'b')`, () => ({ t: as(20 * MIB) }), "32 MiB"],
  ])("%s is refused", (text, roots, message) => expect(() => resultOf(text, roots())).toThrow(message));
});

describe("properties", () => {
  const textOf = (units, lengths) => fc.string({ unit: fc.constantFrom(...units), ...lengths });
  const patterns = ["", "a", "a*", "a*b|a", "(a)|b", "(b?)", "^", "$", "\\b", ",", "ab|😀", "b.*a|,", "(?m)^a"];

  test("split and replaceAll give what the engine's own do", () => {
    const given = fc.record({
      t: textOf(["a", "b", ",", "\n", "😀"]),
      p: fc.constantFrom(...patterns),
      n: fc.integer({ min: -1, max: 3 }),
      r: fc.constantFrom("", "[$0]", "\\$0\\\\$0"),
    });
    const holds = (roots) => {
      const regex = RE2JS.compile(roots.p);
      expect(resultOf("t.split(p, n)", roots)).toEqual(regex.split(roots.t, roots.n));
      expect(resultOf("t.replaceAll(p, r)", roots)).toBe(regex.matcher(roots.t).replaceAll(roots.r, true));
    };
    fc.assert(fc.property(given, holds), { numRuns: cases(1000) });
  });

  test("a search in a long text finds what JavaScript's own does", () => {
    const padding = "-".repeat(320_000);
    const units = ["a", "a", "a", "ab"];
    const holds = (around, part, from) => {
      const text = around.join(part) + padding;
      expect(indexIn(text, part, from)).toBe(text.indexOf(part, from));
      expect(lastIndexIn(text, part)).toBe(text.lastIndexOf(part));
      expect(resultOf("t.replace(p, '+')", { t: text, p: part }) === text.replaceAll(part, "+")).toBe(true);
    };
    const around = fc.array(textOf(units), { maxLength: 4 });
    const part = textOf(units, { minLength: 33, maxLength: 34 });
    fc.assert(fc.property(around, part, fc.integer({ min: -1, max: 30 }), holds), { numRuns: cases(30) });
  });
});
