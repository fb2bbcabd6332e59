import fc from "fast-check";
import { expect, test } from "vitest";
import { Slots } from "../src/slots.ts";

const settle = () => new Promise((done) => setImmediate(done));

test("however steps come and go, no more run than there are slots, the overflow leaves some free, and none is stranded", async () => {
  const move = fc.oneof(fc.constantFrom("usual", "overflow", "overflow"), fc.nat(9));
  await fc.assert(
    fc.asyncProperty(fc.array(move, { minLength: 30, maxLength: 80 }), async (moves) => {
      const [slots, running, uses] = [new Slots(10), [], []];
      for (const each of moves) {
        if (typeof each === "number") running.splice(each, 1)[0]?.end();
        else
          uses.push(
            slots.use(
              "p",
              each,
              new AbortController().signal,
              () => new Promise((end) => running.push({ lane: each, end })),
            ),
          );
        await settle();
        expect(running.length).toBeLessThanOrEqual(10);
        expect(running.filter(({ lane }) => lane === "overflow").length).toBeLessThanOrEqual(9);
      }
      let ended = 0;
      for (const use of uses) void use.then(() => ended++);
      for (await settle(); running.length > 0; await settle()) running.pop().end();
      expect(ended).toBe(uses.length);
    }),
    { numRuns: 40 },
  );
});

test("a step that waits for a slot gives up when the executor stops", async () => {
  const [slots, stopping] = [new Slots(1), new AbortController()];
  void slots.use("a", "usual", stopping.signal, () => new Promise(() => {}));
  const waiting = slots.use("b", "usual", stopping.signal, async () => {});
  stopping.abort(new Error("stopping"));
  await expect(waiting).rejects.toThrow("stopping");
});
