import fc from "fast-check";
import { expect, test } from "vitest";
import { RunIndex } from "../src/run-index.ts";

const [pipeline, event, status] = [
  ["a", "b"],
  ["e1", "e2", "e3"],
  ["running", "failed"],
].map((each) => fc.constantFrom(...each));
const run = fc.record({ pipeline, eventId: event, createdAt: fc.constantFrom(9, 10, 1000), number: fc.nat(11) });
const change = fc.record({ at: fc.nat(19), status: fc.option(status) });

test("paging through the index equals filtering and sorting every run", () => {
  const filters = fc.record({ pipeline, event, status }, { requiredKeys: [] });
  const runs = fc.array(run, { minLength: 20, maxLength: 20 });
  fc.assert(
    fc.property(
      runs,
      fc.array(change, { size: "medium" }),
      filters,
      fc.integer({ min: 1, max: 5 }),
      (all, changes, filter, limit) => {
        const [index, plain] = [new RunIndex(), new Map()];
        for (const { at, status } of changes) {
          const summary = { ...all[at], id: String(10 + at), status };
          if (status) index.set(summary);
          else index.delete(summary.id);
          plain.set(at, summary);
        }
        const wanted = [...plain.values()]
          .filter(
            (each) =>
              each.status &&
              Object.entries(filter).every(([key, value]) => each[key === "event" ? "eventId" : key] === value),
          )
          .sort((one, other) => other.createdAt - one.createdAt || other.number - one.number || other.id - one.id);
        const found = [];
        for (let cursor; cursor !== null; ) {
          const page = index.page(filter, { limit, cursor });
          found.push(...page.items);
          cursor = page.next;
        }
        expect(found).toEqual(wanted.map(({ id }) => id));
      },
    ),
  );
});
