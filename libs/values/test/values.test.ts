import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import {
  closestWord,
  decodeText,
  formatDuration,
  JsonError,
  parseDuration,
  parseJson,
  parseJsonOfIds,
  parseSize,
  stringifyJson,
} from "../src/index.ts";

describe("JSON", () => {
  test("numbers keep their written text, and text that looks like a number stays text", () => {
    const text = '{"v":1.20,"id":1234567890123456789,"e":1e3,"z":-0,"s":"1.20 \\" 2.0 \\\\","n":[3.0,4]}';
    expect(stringifyJson(parseJson(text))).toBe(text);
  });

  test("depth is bounded, and brackets in text do not count", () => {
    const nested = (depth) => `${"[".repeat(depth)}"[[["${"]".repeat(depth)}`;
    expect(parseJson(nested(128))).toHaveLength(1);
    expect(() => parseJson(nested(129))).toThrow("128");
  });

  test("what JSON.stringify wrote reads back the same", () => {
    fc.assert(fc.property(fc.json(), (text) => stringifyJson(parseJson(text)) === text));
  });

  test("it accepts exactly what JSON.parse accepts", () => {
    const pieces = fc.array(fc.constantFrom(...'[]{}",:\\-.e01 ', "1.50"), { maxLength: 8 });
    const holds = (parts) => {
      const text = parts.join("");
      try {
        JSON.parse(text);
      } catch {
        expect(() => parseJson(text)).toThrow(JsonError);
        return;
      }
      expect(JSON.parse(stringifyJson(parseJson(text)))).toEqual(JSON.parse(text));
    };
    fc.assert(fc.property(pieces, holds), { numRuns: cases(3000) });
  });
});

describe("decodeText", () => {
  test("reads UTF-8 and UTF-16, with or without a mark", () => {
    const holds = (rest, mark) => {
      const text = `on: ${rest}`;
      const wide = () => Buffer.from(mark + text, "utf16le");
      for (const bytes of [Buffer.from(mark + text), wide(), wide().swap16()]) expect(decodeText(bytes)).toBe(text);
    };
    fc.assert(fc.property(fc.string({ unit: "grapheme" }), fc.constantFrom("", "\uFEFF"), holds));
  });

  test("names the line of a legacy code page", () => {
    expect(() => decodeText(Buffer.from("a: 1\nb: caf\xe9\n", "latin1"))).toThrow("line 2 is not valid UTF-8");
  });
});

test("a formatted duration parses back", () => {
  fc.assert(fc.property(fc.nat(), (milliseconds) => parseDuration(formatDuration(milliseconds)) === milliseconds));
  expect(["1h 30m", "1.5H", "30", "1h30", "", "-1s"].map(parseDuration)).toEqual([5_400_000, 5_400_000, ...Array(4)]);
});

test("sizes are powers of 1024", () => {
  expect(["512", "1k", "2Mi", "1gb", "1.5 MiB", "big"].map(parseSize)).toEqual([
    512,
    1024,
    2 ** 21,
    2 ** 30,
    1_572_864,
    undefined,
  ]);
});

test("a slip finds its word, and a different word finds none", () => {
  const known = ["repo", "executionId", "threshold-percent"];
  const words = ["rpeo", "executionID", "threshold_percent", "region"];
  expect(words.map((word) => closestWord(word, known))).toEqual([...known, undefined]);
});

test("the quick reading of ids keeps long ones and fractions, and refuses what the careful one does", () => {
  const text = '{"id":1234567890123456789,"list":[7,1.20],"name":"a"}';
  expect(stringifyJson(parseJsonOfIds(text))).toBe(text);
  expect(parseJsonOfIds('{"id":7}')).toEqual({ id: 7 });
  expect(() => parseJsonOfIds("[[[1]]]", 2)).toThrow("deeper than the limit of 2");
  expect(() => parseJsonOfIds("{")).toThrow("not valid JSON");
});
