import fc from "fast-check";
import { expect, test } from "vitest";
import { StepFailure } from "../src/backends/backend.ts";
import { Masker } from "../src/logs/masker.ts";
import { outputsOf, parseOutputs } from "../src/steps/outputs.ts";

const parse = (text, encoding?) => Object.fromEntries(parseOutputs(Buffer.from(text, encoding), "$FILE"));

test.each([
  ["A=1\nB=a=b c # kept\nA=2", { A: "2", B: "a=b c # kept" }],
  ["\ufeff# note\r\n\r\nexport A=1\r\nE=\r\n", { A: "1", E: "" }],
  ['A="two\nlines \\"q\\"\\n"\nB=\'$x\\n\'\n', { A: 'two\nlines "q"\n', B: "$x\\n" }],
  ['LIST="a","b"\nJSON={"a": 1}', { LIST: '"a","b"', JSON: '{"a": 1}' }],
])("reads %j", (text, expected) => {
  expect(parse(text)).toEqual(expected);
});

test("reads UTF-16, as PowerShell writes it", () => {
  expect(parse("\ufeffA=é\r\n", "utf16le")).toEqual({ A: "é" });
});

test("any text passes through base64", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (value) => {
      expect(parse(`V=__B64__${Buffer.from(value).toString("base64")}\n`)).toEqual({ V: value });
    }),
  );
});

test("any bytes give outputs or a step failure", () => {
  const text = fc.string({ unit: fc.constantFrom(..."A=\"'\\\n\r #\0\xff") });
  fc.assert(
    fc.property(text, (each) => {
      try {
        for (const name of Object.keys(parse(each, "latin1"))) expect(name).toMatch(/^A+$/);
      } catch (error) {
        expect(error).toBeInstanceOf(StepFailure);
      }
    }),
  );
});

test("a bad line is named by its number, and not quoted", () => {
  expect(() => parse("A=1\nhunter2\n")).toThrow(/^line 2 of \$FILE is not KEY=value(?!.*hunter2)/);
});

test("an output that holds a secret becomes a secret output, and both files count toward the limit", () => {
  const files = { plain: Buffer.from("URL=x?t=hunter2\nN=1\n"), secret: Buffer.from("S=s\n") };
  const masker = new Masker(["hunter2"]);
  expect(outputsOf(files, 24, masker)).toEqual({ plain: { N: "1" }, secret: { S: "s", URL: "x?t=hunter2" } });
  expect(() => outputsOf(files, 23, masker)).toThrow("over the limit of 23 bytes");
});
