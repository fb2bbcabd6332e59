import { checkFile } from "@switchyard/pipeline";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Simulation } from "../src/backtest/simulation.ts";

/** The rules as the manual words them, with no care for memory. Times are in seconds. */
function plainly(events, { window, maxWait, runs, per }) {
  const outcomes = events.map(() => "debounced");
  const survivors = [];
  for (const key of new Set(events.map((event) => event.key))) {
    const own = events.map((event, index) => ({ ...event, index })).filter((event) => event.key === key);
    let since;
    for (const [at, event] of own.entries()) {
      since ??= event.at;
      const due = window ? Math.min(event.at + window, since + maxWait) : event.at;
      if (own[at + 1]?.at < due) continue;
      survivors.push({ ...event, due });
      since = undefined;
    }
  }
  const started = [];
  for (const { index, due, key } of survivors.sort((one, other) => one.due - other.due)) {
    const isFull = started.filter((each) => each.key === key && each.due > due - per).length >= runs;
    outcomes[index] = isFull ? "limited" : "started";
    if (!isFull) started.push({ key, due });
  }
  return outcomes;
}

test("debounce and limit give what their plain reading gives, and leave nothing behind", () => {
  const rules = fc.record({
    window: fc.nat(20),
    maxWait: fc.integer({ min: 20, max: 60 }),
    runs: fc.integer({ min: 1, max: 3 }),
    per: fc.integer({ min: 1, max: 100 }),
  });
  const gaps = fc.array(fc.record({ gap: fc.integer({ min: 1, max: 25 }), key: fc.constantFrom("a", "b") }), {
    size: "medium",
  });
  fc.assert(
    fc.property(rules, gaps, (rule, steps) => {
      const key = "<+trigger.service>";
      const debounce = rule.window ? { key, window: `${rule.window}s`, "max-wait": `${rule.maxWait}s` } : undefined;
      const pipeline = {
        on: "deploy",
        debounce,
        limit: { key, runs: rule.runs, per: `${rule.per}s` },
        stages: [{ steps: ["true"] }],
      };
      const simulation = new Simulation({ ...checkFile(JSON.stringify({ pipeline })).documents[0], name: "p" });
      let now = 0;
      const events = steps.map(({ gap, key }) => {
        now += gap;
        return { at: now, key };
      });
      const outcomes = [];
      for (const [index, { at, key }] of events.entries()) {
        const event = { type: "deploy", receivedAt: new Date(at * 1000).toISOString(), trigger: { service: key } };
        simulation.meet(event, ({ outcome }) => (outcomes[index] = outcomes[index] ? "settled twice" : outcome));
      }
      simulation.finish();
      expect(outcomes).toEqual(plainly(events, rule));
      expect([simulation.bursts.size, simulation.tallies.size, simulation.timers.length]).toEqual([0, 0, 0]);
    }),
  );
});
