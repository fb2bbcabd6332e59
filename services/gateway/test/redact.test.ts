import fc from "fast-check";
import { expect, test } from "vitest";
import { redactor, redactValue } from "../src/redact.ts";

test.each([
  ["mail first.last+ci@mail.example.com now", "mail [email] now"],
  ["card 4111-1111-1111-1111, build 1234567890123456", "card [card number], build 1234567890123456"],
  ["call +44 20 7946 0958 or (202) 555-0143", "call [phone number] or [phone number]"],
  ["078-05-1120 from 192.0.2.7", "[social security number] from [IP address]"],
  ["react@19.3.1 on 2026-12-21, +12 lines, v1.2.3", "react@19.3.1 on 2026-12-21, +12 lines, v1.2.3"],
])("personal data in %j", (text, wanted) => {
  expect([redactor([], true)(text), redactor([], false)(text)]).toEqual([wanted, text]);
});

test("no text of a conversation keeps a secret", () => {
  const holds = (secret, before, after) => {
    const messages = [{ role: "user", content: [{ type: "text", text: before + secret + after }] }];
    expect(JSON.stringify(redactValue(messages, redactor([secret], false)))).not.toContain(secret);
  };
  fc.assert(fc.property(fc.stringMatching(/^[A-Z\d]{8,40}$/), fc.string(), fc.string(), holds));
});

test("the protocol's own words stay", () => {
  expect(redactValue({ role: "user", content: "user" }, redactor(["user"], false))).toEqual({
    role: "user",
    content: "[redacted]",
  });
});
