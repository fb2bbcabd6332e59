import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../tests/support/built-cli.ts";
import { testFolder } from "../../tests/support/index.ts";
import { provideBundle } from "../../tests/support/shared-build.ts";
import { FAULTS, planActs } from "../src/faults/plan.ts";
import { GUARDS, removeGuard } from "../src/guards.ts";
import { parseOptions } from "../src/options.ts";
import { Random } from "../src/random.ts";

const ALL = Object.keys(FAULTS);

test("a seed gives one plan, with each fault once a round and one fault of a target at a time", () => {
  const planOf = (seed) => planActs(ALL, 3, new Random(seed));
  expect(planOf("1")).toEqual(planOf("1"));
  expect(planOf("1")).not.toEqual(planOf("2"));
  expect(planOf("1").flat().sort()).toEqual([...ALL, ...ALL, ...ALL].sort());
  for (const act of planOf("1")) expect(new Set(act.map((name) => FAULTS[name].target)).size).toBe(act.length);
});

test("flags overrule the short form, and a wrong name is refused with the right ones", () => {
  expect(parseOptions([])).toMatchObject({ faults: ALL, events: 20_000 });
  expect(parseOptions(["kill", "--short", "--events", "50"])).toMatchObject({
    faults: ["kill"],
    events: 50,
    rounds: 1,
  });
  expect(() => parseOptions(["kil"])).toThrow("partition");
  expect(() => parseOptions(["--without", "nothing"])).toThrow("attempt-claims");
});

test("each guard's patch fits the bundle, and one that does not is an error", async () => {
  const folder = testFolder();
  await provideBundle(folder);
  for (const name of Object.keys(GUARDS)) await removeGuard(folder, name);
  await expect(removeGuard(folder, "event-ids")).rejects.toThrow("fits 0 places");
});

test("of the product's code, the run imports only the finding of nats-server", () => {
  const folder = join(ROOT, "chaos/src");
  const imports = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => readFileSync(join(folder, name), "utf8").match(/^.*"(@switchyard|\.\.\/\.\.)\/.*$/gm) ?? []);
  expect(imports).toEqual(['import { findServer } from "@switchyard/embedded-bus";']);
});
