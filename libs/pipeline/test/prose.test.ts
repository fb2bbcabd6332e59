import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import { visibleText } from "../src/render/prose.ts";

test.each([
  ["a <!-- x\ny --> b <!-- z --> c", "a  b  c"],
  ["a <!-- never closed", "a "],
  ["a <!\u200b-- split --> b", "a  b"],
  ["a <!<!-- -->-- joined --> b", "a  b"],
  ["\u202ea\u{e0041}\ufe0f\u3164\u001b\tb\r\n", "a\tb\n"],
  ["é 日本語 a --> b <! c", "é 日本語 a --> b <! c"],
])("%j", (text, visible) => expect(visibleText(text)).toBe(visible));

test("no comment's start is ever left", () => {
  const pieces = fc.array(fc.constantFrom("<", "!", "-", "--", ">", "<!--", "-->", "\u200b", "a"), {
    maxLength: 20,
    size: "max",
  });
  fc.assert(
    fc.property(pieces, (parts) => !visibleText(parts.join("")).includes("<!--")),
    { numRuns: cases(2000) },
  );
});
