import { execFileSync } from "node:child_process";
import { compileGlob, parseTemplate, renderTemplate } from "@switchyard/expression";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Scope } from "../src/family/scope.ts";
import { Written } from "../src/toolkit/written.ts";

/** What a value becomes when CI_COMMIT_MESSAGE is known only in a run, and when it is known to the translation. */
function substitute(source, value) {
  const problems = [];
  const origin = {
    file: "f",
    locate: () => ({ line: 1, column: 1 }),
    report: (each) => problems.push(each),
    isFull: () => false,
  };
  const results = [[], [["CI_COMMIT_MESSAGE", value]]].map((own) => {
    const native = new Scope(["woodpecker"], new Map(own), { left: 1e6 }).text(new Written(source, origin)).value;
    const parsed = parseTemplate(native);
    problems.push(...parsed.problems);
    return renderTemplate(parsed.template, { root: () => ({ CI_COMMIT_MESSAGE: value }) });
  });
  expect(problems, source).toEqual([]);
  return results;
}

const textOf = (units, minLength = 0, maxLength = 8) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength });
const glob = fc
  .array(fc.constantFrom("a", "b", ".", "/", "*", "?", "[ab]", "[!a]"), { minLength: 1, maxLength: 4 })
  .map((each) => each.join(""));
const word = textOf("abB.", 1, 2);
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((each) => each.join(""));
const operation = fc.oneof(
  fc.constantFrom("", "^", "^^", ",", ",,"),
  joined(fc.constantFrom("#", "##", "%", "%%"), glob),
  joined(fc.constantFrom("/", "//", "/#", "/%"), word, "/", textOf("xy-", 0, 2)),
  joined(fc.constantFrom(":-", ":=", ":+"), word),
  joined(":", fc.nat(9)),
  joined(":", fc.nat(9), ":", fc.nat(9)),
  fc.constant("//\\//-"),
);

test("every string operation gives what bash gives", () => {
  const value = fc.oneof(textOf("aabbB./"), textOf([..."ab '\"\\$\n`", "<+", "${{", "}}", ">", "false"]));
  const reference = fc.oneof(
    { weight: 20, arbitrary: joined("${CI_COMMIT_MESSAGE", operation, "}") },
    fc.constant("${#CI_COMMIT_MESSAGE}"),
  );
  const cases = fc.sample(fc.tuple(reference, value), 1500);
  const script = cases
    .map(([source], index) => `CI_COMMIT_MESSAGE=\${${index + 1}}; printf '%s\\0' "${source}"`)
    .join("\n");
  const expected = execFileSync("bash", ["-s", "--", ...cases.map(([, each]) => each)], {
    input: script,
    encoding: "utf8",
  }).split("\0");
  for (const [index, [source, each]] of cases.entries())
    expect(substitute(source, each), `${source} of ${JSON.stringify(each)}`).toEqual([
      expected[index],
      expected[index],
    ]);
});

test.each([
  ["$$HOME $${HOME} $HOME $(date) $", "$HOME ${HOME} $HOME $(date) $"],
  ["$$${CI_COMMIT_MESSAGE}", "$v1.2.3"],
  ["${CI_COMMIT_MESSAGE: -3} ${CI_COMMIT_MESSAGE:1:-2}", "2.3 1.2"],
  ["${UNSET:-<${CI_COMMIT_MESSAGE#v}>}", "<1.2.3>"],
  ["<+trigger.repo> $${{ secrets.key }}", "<+trigger.repo> ${{ secrets.key }}"],
])("%s", (source, expected) => {
  expect(substitute(source, "v1.2.3")).toEqual([expected, expected]);
});

test("text without a reference is left as it is", () => {
  fc.assert(
    fc.property(textOf([..."a'\"\\{}>+< \n", "$$"], 0, 20), (source) => {
      expect(substitute(source, "")).toEqual(Array(2).fill(source.replaceAll("$$", () => "$")));
    }),
  );
});

test.each([
  ["release/*", "release/1", "release/1/fix"],
  ["docs/**", "docs/a/b.md", "docsx"],
  ["**/*.md", "README.md", "a.mdx"],
  ["a/**/b", "a/b", "a/xb"],
  ["v**", "v1.2", "v1/2"],
  ["*.{js,ts}", "a.ts", "a.{js,ts}"],
  ["v[!0]?", "v12", "v02"],
  ["c++\\*[", "c++*[", "c++x["],
])("the glob %s matches %s and not %s", (pattern, yes, no) => {
  expect([yes, no].map(compileGlob(pattern))).toEqual([true, false]);
});
