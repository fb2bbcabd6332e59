import fc from "fast-check";
import { expect, test } from "vitest";
import { failing, simulate } from "./simulator.ts";

const stage = (id, more = {}) => ({ id, steps: [{ name: id, run: "true" }], ...more });

const namesOf = ({ tasks }) => tasks.map(({ name }) => name);

function retried(stages, exit) {
  const pipeline = { clone: false, stages };
  const first = simulate(pipeline).finish(exit);
  return { first, again: simulate(pipeline, { resumed: { ...first.run, id: "r0" } }).finish() };
}

test("a retry from the failed stage runs that stage and all after it, a clean-up too", () => {
  const { first, again } = retried(
    [stage("build"), stage("test"), stage("ship"), stage("tidy", { if: "${{ always() }}" })],
    failing("test"),
  );
  expect(namesOf(first)).toEqual(["build", "test", "tidy"]);
  expect(namesOf(again)).toEqual(["test", "ship", "tidy"]);
  expect(again.step("build")).toMatchObject({ status: "succeeded", keptFrom: "r0" });
  expect(again.commands.filter(({ kind }) => kind === "release")).toEqual([]);
});

test("of a matrix, only the passes that failed run again", () => {
  const { again } = retried([stage("test", { strategy: { matrix: { os: ["a", "b", "c"] } } }), stage("ship")], (task) =>
    Number(task.stepKey.startsWith("0-1")),
  );
  expect(again.tasks.map(({ stepKey }) => stepKey)).toEqual(["0-1-0", "1-0"]);
  expect(again.run.status).toBe("succeeded");
});

test("in any graph, a retry runs exactly the stages that failed and those that need them", () => {
  const graphs = fc.array(fc.record({ needs: fc.uniqueArray(fc.nat(5), { maxLength: 2 }), fails: fc.boolean() }), {
    minLength: 2,
    maxLength: 6,
  });
  fc.assert(
    fc.property(graphs, (graph) => {
      const needs = graph.map((each, at) =>
        at === 0 ? [] : [...new Set([0, ...each.needs.filter((other) => other < at)])],
      );
      const stages = graph.map((_, at) => stage(`s${at}`, at > 0 && { needs: needs[at].map((other) => `s${other}`) }));
      const isDue = (at) => (at > 0 && graph[at].fails) || needs[at].some(isDue);
      const { again } = retried(stages, ({ name }) => Number(name !== "s0" && graph[name.slice(1)].fails));
      expect(namesOf(again).sort()).toEqual(graph.flatMap((_, at) => (isDue(at) ? `s${at}` : [])));
      expect(again.run.status).toBe("succeeded");
    }),
    { numRuns: 40 },
  );
});
