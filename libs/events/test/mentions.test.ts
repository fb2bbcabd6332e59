import fc from "fast-check";
import { expect, test } from "vitest";
import { MOST_MENTIONS, mentionDrafts, mentionsIn, OWN_COMMENT_MARK } from "../src/mentions.ts";

test.each([
  ["@review please", ["review"]],
  ["(@a), **@b**: @c. And @A again", ["a", "b", "c"]],
  ["@code-review.v2, go", ["code-review.v2"]],
  ["mail dev@example.com or josé@example.com", []],
  ["@org/team and @types/node", []],
  ["see https://example.com/?u=@a and https://example.com/@b", []],
  ["`@a` ``x ` @b`` @c", ["c"]],
  ["`https://example.com` @a `x`", ["a"]],
  ["a stray ` and @a\n\nand ` @b", ["a", "b"]],
  ["```js\r\n@a\r\n```\r\n@b", ["b"]],
  ["````\n```\n@a\n````\n~~~\n@b", []],
  ["```@a``` @b", ["b"]],
  ["> @a said\n>> @b\n\n@c", ["c"]],
  [">>>\n@a\n>>>\n@b", ["b"]],
  ["text\n\n    @a\n    @b\n@c", ["c"]],
  ["- one\n\n    @a", ["a"]],
  ["<!-- @a --> <code>@b</code> <blockquote>\n@c\n</blockquote> @d", ["d"]],
  ["\\@a", []],
])("%j mentions %j", (text, names) => {
  expect(mentionsIn(text)).toEqual(names);
});

test("a long comment gives a bounded number, whatever it repeats", () => {
  expect(mentionsIn(Array.from({ length: 5000 }, (_, at) => `@n${at}`).join(" "))).toHaveLength(MOST_MENTIONS);
  for (const unit of ["`", "` ", "<code>", "<!--", " ", "@", "@a/", "a.", "http://`", "- "]) {
    expect(mentionsIn(`@first\n\n${unit.repeat(200_000)}`)).toEqual(["first"]);
  }
});

test("nothing inside a fence or a quote is ever a mention", () => {
  const line = fc.string({ unit: fc.constantFrom("@a", " ", "`", "<code>", "x", "-->", ">") });
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      expect(mentionsIn(`~~~\n${lines.join("\n")}\n~~~\n@out`)).toEqual(["out"]);
      expect(mentionsIn(`${lines.map((each) => `> ${each}`).join("\n")}\n\n@out`)).toEqual(["out"]);
    }),
  );
});

test("only a new comment by someone else yields mentions", () => {
  const names = (trigger, byOwnIdentity = false) =>
    mentionDrafts({
      type: "issue_comment",
      trigger: { action: "created", commentBody: "@a", ...trigger },
      byOwnIdentity,
    }).map((draft) => draft.trigger.mentionedAgent);
  expect(names({ actor: "dev" })).toEqual(["a"]);
  expect(names({ action: "edited" })).toEqual([]);
  expect(names({ actor: "helper[bot]" })).toEqual([]);
  expect(names({ actor: "ci" }, true)).toEqual([]);
  expect(names({ commentBody: `@a\n\n${OWN_COMMENT_MARK}\n` })).toEqual([]);
});
