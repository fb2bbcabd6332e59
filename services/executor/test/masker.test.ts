import fc from "fast-check";
import { expect, test } from "vitest";
import { Masker } from "../src/logs/masker.ts";

const masked = (secret, text) => new Masker([secret]).maskText(text);
const base64 = (text) => Buffer.from(text).toString("base64");
const wrapped = (text, width) => text.replace(new RegExp(`.{${width}}`, "g"), "$&\n");

test("the result does not depend on how the output is cut into writes", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "é", "\n"), minLength: 1, maxLength: 7 });
  const input = [fc.array(word, { maxLength: 3 }), fc.array(word, { size: "medium" }), fc.integer({ min: 1, max: 40 })];
  fc.assert(
    fc.property(...input, (secrets, words, size) => {
      const bytes = Buffer.from(`${words.join("")}\n`);
      const masker = new Masker(secrets);
      const parts = [];
      for (let at = 0; at < bytes.length; at += size) parts.push(masker.write(bytes.subarray(at, at + size)));
      expect(Buffer.concat(parts)).toEqual(masker.mask(bytes));
      for (const secret of secrets.filter((each) => each.trim()))
        expect(String(Buffer.concat(parts))).not.toContain(secret);
    }),
  );
});

test("no usual encoding of a secret survives", () => {
  const secrets = fc
    .string({ unit: "grapheme", minLength: 6 })
    .filter((text) => /\w/.test(text) && !text.includes("*"));
  fc.assert(
    fc.property(secrets, (secret) => {
      const forms = [secret, base64(secret), base64(`${secret}\n`), encodeURIComponent(secret)];
      for (const form of [...forms, JSON.stringify(secret).slice(1, -1)]) {
        expect(masked(secret, `<${form}>`)).not.toContain(form);
      }
    }),
  );
});

test.each([
  ["overlapping secrets", ["abcdef", "defghi"], "x abcdefghi y", "x *** y"],
  ["each telling line of several", ['{\n  "key": "k-123"\n}'], '{ "key": "k-123" }', "{ *** }"],
  ["a secret saved with CRLF", ["first-line\r\nsecond-line\r\n"], "second-line\n", "***\n"],
  ["Python's JSON", ["pässword"], "p\\u00e4ssword", "***"],
  ["form encoding", ["two words!"], "q=two+words%21", "q=***"],
  ["a shell's trace", ["it's-secret"], "+ X='it'\\''s-secret'", "+ X='***'"],
  ["nothing for a blank secret", ["", " \n"], "a b\n", "a b\n"],
])("masks %s", (_name, secrets, text, expected) => {
  expect(new Masker(secrets).maskText(text)).toBe(expected);
});

test("base64 is masked at any offset, and when it is wrapped", () => {
  const token = Array.from({ length: 30 }, (_, index) => `t${index * 7}`).join("");
  for (const user of ["a:", "ab:", "abc:"]) expect(masked(token, base64(user + token))).toMatch(/^.{0,6}\*+.{0,4}$/);
  for (const width of [76, 64]) expect(masked(token, wrapped(base64(token), width))).toMatch(/^[*\n]+$/);
  expect(masked(token, wrapped(base64(`user:${token}`), 76))).not.toMatch(/\w{16}/);
});
