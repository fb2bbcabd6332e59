import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { ConfigError, DEFAULT_LIMITS, parseConfig } from "../src/index.ts";

const source = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("github"), secret: z.string(), hosts: z.array(z.string()).optional() }),
  z.strictObject({ type: z.literal("gitlab") }),
]);
const ingest = { name: "ingest", configShape: { sources: z.record(z.string(), source).default({}) } };
const executor = { name: "executor", configShape: { kubernetes: z.strictObject({ token: z.string() }).optional() } };

const parse = (text, env = {}) => parseConfig({ file: "c.yaml", text, env }, [ingest], [executor]);
const secretIn = (written, env) =>
  parse(`sources:\n  a:\n    type: github\n    secret: ${written}`, env).services[0].config.sources.a.secret;

test.each(["", "# nothing\n", "---\n", "limits:\nsources:\n"])("%j gives the defaults", (text) => {
  const { common, services } = parse(text);
  expect(common.limits).toEqual(DEFAULT_LIMITS);
  expect(common.bus.sync).toBe(true);
  expect(services).toEqual([{ service: ingest, config: { sources: {} } }]);
});

test("reads sizes, durations, and numbers and switches that come from variables", () => {
  const text = "limits: {body: 1MiB, log: 2048, stepsAtOnce: '${N}'}\nretention: {runs: 1d}\nbus: {sync: '${S}'}";
  expect(parse(text, { N: "7", S: "False" }).common).toMatchObject({
    limits: { bodyBytes: 1024 * 1024, logBytes: 2048, stepsAtOnce: 7 },
    retention: { runs: 86_400_000 },
    bus: { sync: false },
  });
});

test("publicUrl loses its last slashes", () => {
  expect(parse("publicUrl: https://ci.example/yard//").common.publicUrl).toBe("https://ci.example/yard");
});

test("a lone CR ends a line", () => {
  expect(parse("# comment\rlimits:\r  jsonDepth: 3\r").common.limits.jsonDepth).toBe(3);
});

test.each([
  ["${MISSING:-plan b}", "plan b"],
  ["$${NOT_READ}", "${NOT_READ}"],
  ["pa$$word$", "pa$$word$"],
  ["0123", "0123"],
  ["1e3", "1e3"],
  ["True", "True"],
])("the secret %s is %j", (written, value) => expect(secretIn(written)).toBe(value));

test("a variable's value arrives unchanged, whatever it holds", () => {
  const text = fc.string({ unit: fc.constantFrom("${X}", "$&", "\n", ": ", '"', "#", "a", "1", "}") });
  fc.assert(fc.property(text, (value) => secretIn("${X}", { X: value }) === value));
});

test("another service's section needs none of its variables", () => {
  expect(parse('kubernetes: { token: "${UNSET}" }').services[0].config).toEqual({ sources: {} });
});

test("every problem is named at once, at its place", () => {
  const text = [
    "sorces: {}",
    "sources:",
    "  a: { type: github, secrte: hunter2 }",
    "  b: { type: GitHub }",
    "  c:",
    "    type: github",
    "    secret: ${UNSET}",
    "    hosts: [one, [two]]",
    "limits:",
    "  Body: 1MiB",
    "  stepTimeout: 30",
  ].join("\r\n");
  expect(() => parse(text)).toThrow(
    new ConfigError(
      [
        'c.yaml:1:1: unknown key "sorces"; did you mean "sources"?',
        "c.yaml:3:3: sources.a.secret: is required",
        'c.yaml:3:22: sources.a: unknown key "secrte"; did you mean "secret"?',
        'c.yaml:4:14: sources.b.type: is not a known choice; did you mean "github"?',
        "c.yaml:7:13: sources.c.secret: the environment variable UNSET is not set",
        "c.yaml:8:18: sources.c.hosts.1: must be text",
        'c.yaml:10:3: limits: unknown key "Body"; did you mean "body"?',
        "c.yaml:11:16: limits.stepTimeout: must be a duration above zero, such as 90s, 1h or 7d",
      ].join("\n"),
    ),
  );
});

test.each([
  ["limits: {}\nlimits: {}", "c.yaml:2:1: Map keys must be unique"],
  ["- a list", "c.yaml:1:1: must be a map of keys"],
  ["limits:\n\tbody: 1", "c.yaml:2:1: Tabs are not allowed"],
  ["limits: {}\n---\nbus: {}", "c.yaml:2:1: a config file must be one YAML document"],
  ["limits: *nowhere", "c.yaml:1:1: Unresolved alias"],
  ["limits: &loop { a: *loop }", "c.yaml:1:1: an alias refers to itself"],
])("%j is refused", (text, message) => expect(() => parse(text)).toThrow(message));

test("any text gives a config or a ConfigError", () => {
  const words = ["limits", "sources", "body", ": ", "\n", "  ", "- ", "{", "}", "&a ", "*a", "<<", "1", "${X}", "!x "];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...words), maxLength: 14 }), (text) => {
      try {
        return parse(text).services.length === 1;
      } catch (error) {
        return error instanceof ConfigError;
      }
    }),
    { numRuns: 2000 },
  );
});
