import { BUILT_IN_EVENTS } from "@switchyard/events";
import { WrittenNumber } from "@switchyard/values";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { cases } from "../../../tests/support/seed-properties.ts";
import { explainMatch, onJsonSchema, parseOn } from "../src/index.ts";

const VALID = [
  "push",
  [...BUILT_IN_EVENTS.keys()].filter((name) => name !== "schedule"),
  { push: null, pull_request: { branches: "main", types: ["opened"], "review-approved": true } },
  ["flag_stale", { schedule: { cron: "0 9 * * MON" } }, { cost_spike: { "threshold-percent": 20 } }],
  { schedule: [{ cron: "20/15 * * * *" }, { cron: "0 0 1 * *", timezone: "Asia/Tokyo", name: "monthly" }] },
];

test.each(VALID.map((on) => [on]))("valid form %# has no problem and fits the JSON Schema", (on) => {
  expect(parseOn(on).problems).toEqual([]);
  expect(z.fromJSONSchema(onJsonSchema()).safeParse(on).success).toBe(true);
});

test("the JSON Schema refuses an unknown event or filter", () => {
  const schema = z.fromJSONSchema(onJsonSchema());
  expect(["psuh", { push: { branch: "a" } }].map((on) => schema.safeParse(on).success)).toEqual([false, false]);
});

test("every problem is reported at once, with its place, and only the sound entries give triggers", () => {
  const { problems, triggers } = parseOn([
    "pipline_failed",
    { cost_spike: { threshold_percent: 20 } },
    { push: { branches: ["main", "a**+"], "branches-ignore": "x", paths: null } },
    { pull_request: { types: ["opend", "brand_new"], tags: "v*" } },
    { schedule: [{ cron: "@daily" }, { cron: "0 9 * * *", timezone: "Europe/Pariss" }, { cron: "0 0 30 2 *" }] },
    { cost_anomaly: { "threshold-percent": "lots", resources: "<+inputs.x>" } },
    { deploy: ["pay"] },
    "canary",
  ]);
  expect(problems.map(({ path, severity, message }) => `${path.join(".")} ${severity}: ${message}`)).toEqual(
    [
      /^0 error: .*did you mean "pipeline_failed"/,
      /^1.cost_spike.threshold_percent error: .*did you mean "threshold-percent"/,
      /^2.push.branches-ignore error: .*cannot stand beside/,
      /^2.push.branches.1 error: .*bad pattern/,
      /^2.push.paths error: .*takes a pattern/,
      /^3.pull_request.tags warning: .*no effect/,
      /^3.pull_request.types.0 error: .*did you mean "opened"/,
      /^3.pull_request.types.1 warning: .*unknown value/,
      /^4.schedule.0.cron error: .*five fields/,
      /^4.schedule.1.timezone error: .*did you mean "Europe\/Paris"/,
      /^4.schedule.2.cron error: .*never comes/,
      /^5.cost_anomaly.resources error: .*expression/,
      /^5.cost_anomaly.threshold-percent error: .*takes a number/,
      /^6.deploy error: .*map of filters/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(triggers.map(({ event }) => event)).toEqual(["canary"]);
});

test("a number keeps its written text as a pattern", () => {
  const { triggers } = parseOn({ push: { branches: [new WrittenNumber("1.20")] } });
  const matches = (branch) => explainMatch("p", triggers, { type: "push", trigger: { branch } }).matched;
  expect([matches("1.20"), matches("1.2")]).toEqual([true, false]);
});

test("a map that cannot be made text is a problem, and no crash", () => {
  const { problems } = parseOn({ cost_spike: { "threshold-percent": { toString: 1 } } });
  expect(problems).toMatchObject([{ message: expect.stringContaining("takes a number") }]);
});

test("any value gives triggers or says why not", () => {
  const word = fc.constantFrom(
    "push",
    "schedule",
    "cron",
    "timezone",
    "branches",
    "types",
    "threshold-percent",
    "cost_spike",
    "constructor",
    "toString",
    "* * * * *",
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      word,
      fc.jsonValue({ maxDepth: 1 }),
      fc.array(tie("value")),
      fc.dictionary(word, tie("value")),
    ),
  }));
  fc.assert(
    fc.property(value, (on) => {
      const { triggers, problems } = parseOn(on);
      expect(triggers.length + problems.length).toBeGreaterThan(0);
    }),
    { numRuns: cases(500) },
  );
});
