import fc from "fast-check";
import { expect, test } from "vitest";
import { entriesOf, eventTypesOf, upstreamOf } from "../src/pipelines/listens-to.ts";
import { layOut } from "../src/runs/graph-layout.ts";

const stagesNeeding = (needs) => ({
  key: "root",
  children: needs.map((own, place) => ({ key: `s${place}`, kind: "stage", needs: own.map((need) => `s${need}`) })),
});

test("a stage that waits for all before it is drawn after the last alone", () => {
  const { lines } = layOut(stagesNeeding([[], [0], [0, 1]])).get("root");
  expect(lines.map(({ edge }) => edge.join(">"))).toEqual(["s0>s1", "s1>s2"]);
});

test("no two stages overlap, and each stands after those that it needs", () => {
  fc.assert(
    fc.property(fc.array(fc.uniqueArray(fc.nat(8), { maxLength: 3 }), { minLength: 1 }), (lists) => {
      const needs = lists.map((list, place) => list.filter((need) => need < place));
      const boxes = [...layOut(stagesNeeding(needs)).get("root").boxes.values()];
      for (const [place, box] of boxes.entries()) {
        for (const need of needs[place]) expect(boxes[need].left + boxes[need].width).toBeLessThan(box.left);
        const overlaps = ({ left, top }) =>
          Math.abs(left - box.left) < box.width && Math.abs(top - box.top) < box.height;
        expect(boxes.filter(overlaps)).toEqual([box]);
      }
    }),
  );
});

test.each([["push"], [["push"]], [{ push: null }], [[{ push: { tags: "v*" } }, "push"]]])("%j listens to push", (on) =>
  expect(eventTypesOf(on)).toEqual(["push"]),
);

test.each([
  [{ workflow_run: { workflows: "build" } }, ["build"]],
  [{ workflow_run: { workflows: ["b*d*", "!*-docs"] } }, ["build", "build-app"]],
  [{ pipeline_failed: { pipelines: "**-app" } }, ["build-app"]],
  ["workflow_run", []],
  [{ push: { workflows: "build" } }, []],
])("%j follows %j", (on, names) =>
  expect(upstreamOf(entriesOf(on)[0], ["build", "build-app", "build-docs"])).toEqual(names),
);
