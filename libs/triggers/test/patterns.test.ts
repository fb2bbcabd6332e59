import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import { matchesPatterns, patternProblems } from "../src/index.ts";
import { Pattern } from "../src/pattern.ts";

test.each([
  [["fix/*"], ["fix/a", "fix/"], ["fix/a/b", "fix", "x/fix/a"]],
  [["fix/**"], ["fix/a", "fix/a/b", "fix/a\nb"], ["fix", "fixes/a"]],
  [["**/lib/*.ts"], ["lib/a.ts", "x/y/lib/a.ts"], ["xlib/a.ts", "lib/x/a.ts"]],
  [["colou?r"], ["color", "colour"], ["colouur", "coloxr"]],
  [["r[0-9a]+"], ["r1", "r20a"], ["r", "r1b"]],
  [["c\\+\\+ (x).$"], ["c++ (x).$"], ["c++ (x)a$"]],
  [["é😀?*"], ["é", "é😀x"], ["e"]],
  [
    ["a/**", "!a/b/**", "a/b/c"],
    ["a/x", "a/b/c"],
    ["a/b/d", "b"],
  ],
])("%j matches %j and not %j", (patterns, matching, others) => {
  expect([...matching, ...others].filter((value) => matchesPatterns(patterns, value))).toEqual(matching);
});

test.each([
  [["+x"], /write "\\\+"/],
  [["a*?"], /repeats the character/],
  [["[z-a]"], /ranges/],
  [["[ab"], /ranges/],
  [["a\\"], /cannot end/],
  [[""], /empty/],
  [[], /empty list/],
  [["!a"], /only take away/],
  [["x".repeat(2000)], /limited to 1024/],
])("case %# is a problem, and matches nothing", (patterns, message) => {
  expect(patternProblems(patterns).join()).toMatch(message);
  expect(matchesPatterns(patterns, "a")).toBe(false);
});

test("a pattern that would make a backtracking matcher explode is answered", () => {
  expect(matchesPatterns([`${"**a".repeat(40)}b`], "a".repeat(20_000))).toBe(false);
});

test("any text is a problem or a pattern, which agrees with a plain regular expression", () => {
  const meanings = {
    a: "a",
    b: "b",
    "a?": "a?",
    "b+": "b+",
    "[a-b]": "[ab]",
    "/": "/",
    "b*a": "b[^/]*a",
    "a**b": "a.*b",
    "/**/": "/(?:.*/)?",
    "a*/": "a[^/]*/",
    "[ab]+": "[ab]+",
    "/?a": "/?a",
    "\\*": "\\*",
    ".": "\\.",
    "😀?": "😀?",
  };
  const value = fc.string({ unit: fc.constantFrom("a", "a", "b", "b", "/", "/", "*", ".", "\n", "😀"), maxLength: 6 });
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...Object.keys(meanings)), { minLength: 1, maxLength: 4 }),
      value,
      (parts, text) => {
        const regex = new RegExp(`^${parts.map((part) => meanings[part]).join("")}$`, "su");
        // Few random texts match, so the pattern's own letters are tried too, whole and with the text put in.
        const own = parts.map((part) => part.replace(/[*?+\\[\]-]/g, ""));
        for (const each of [text, own.join(""), own.join(text), own.toSpliced(1, 0, text).join("")])
          expect(new Pattern(parts.join("")).fits(each), each).toBe(regex.test(each));
      },
    ),
    { numRuns: cases(400) },
  );
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."*?+[]\\!-a0/.(\uD800") }), value, (pattern, text) => {
      expect(typeof matchesPatterns([pattern], text)).toBe("boolean");
    }),
    { numRuns: cases(1000) },
  );
});
