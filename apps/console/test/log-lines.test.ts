import fc from "fast-check";
import { expect, test } from "vitest";
import { piecesOf } from "../src/logs/ansi.ts";
import { LogLines } from "../src/logs/log-lines.ts";

function read(...records) {
  const log = new LogLines();
  for (const record of records) {
    log.add({ at: "", key: "a", attempt: 1, ...(typeof record === "string" ? { text: record } : record) });
  }
  return log;
}
const textsOf = (...records) => read(...records).lines.map(({ text }) => text);

test.each([
  ["blank lines and CRLF", "a\r\n\r\nb", ["a", "", "b"]],
  ["a progress bar", "10%\r50%\r100%\n", ["100%"]],
  ["cursor movements", "\x1b[2K\x1b[1Gdone\x1b[?25h\n", ["done"]],
  ["a terminal's link", "\x1b]8;;https://example.com\x07here\x1b]8;;\x1b\\\n", ["here"]],
  ["markup", "<b>&amp;</b>\n", ["<b>&amp;</b>"]],
])("it reads %s", (_name, text, lines) => expect(textsOf(text)).toEqual(lines));

test("a colour lasts until it is reset, and stays with its own step", () => {
  const { lines } = read("\x1b[31mone\n", { key: "b", text: "other\n" }, "two\x1b[0m\nthree\n");
  const colours = lines.map(({ coloured }) => piecesOf(coloured)[0].style.color);
  expect(colours).toEqual(["var(--ansi-1)", undefined, "var(--ansi-1)", undefined]);
});

test.each([
  ["38;5;196", "rgb(255,0,0)"],
  ["38;5;244", "rgb(128,128,128)"],
  ["38;2;1;2;3", "rgb(1, 2, 3)"],
  ["92", "var(--ansi-2)"],
])("the code %s is %s", (code, color) => expect(piecesOf(`\x1b[${code}mx`)[0].style.color).toBe(color));

test("where a log is cut into records changes nothing, and what is searched is what is shown", () => {
  const part = fc.constantFrom(
    "a",
    "é ",
    "\n",
    "\r\n",
    "\r",
    "\x1b[31m",
    "\x1b[0m",
    "\x1b[1;44m",
    "\x1b[2K",
    "\x1b",
    "[",
    "\x07",
  );
  fc.assert(
    fc.property(fc.array(part, { size: "medium" }), fc.nat(), (parts, cut) => {
      const whole = `${parts.join("")}\n`;
      const { lines } = read(whole);
      expect(read(whole.slice(0, cut % whole.length), whole.slice(cut % whole.length)).lines).toEqual(lines);
      for (const { coloured, text } of lines)
        expect(
          piecesOf(coloured)
            .map((piece) => piece.text)
            .join(""),
        ).toBe(text);
    }),
    { numRuns: 500 },
  );
});

test("a line without end and a log without end are both bounded", () => {
  expect(textsOf(...Array(100).fill("x".repeat(50_000)))).toEqual([expect.stringMatching(/^x{10000}… \(cut/)]);
  const { lines, dropped } = read(...Array(60).fill("x\n".repeat(10_000)), "last\n");
  expect(lines.length).toBeLessThanOrEqual(500_000);
  expect([dropped + lines.length, lines.at(-1).text]).toEqual([600_001, "last"]);
});
