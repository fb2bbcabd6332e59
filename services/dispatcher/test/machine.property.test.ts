import { attemptKey, hasEnded } from "@switchyard/bus";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import { commandsFor } from "../src/machine/commands.ts";
import { simulate } from "./simulator.ts";

const sometimes = (...values) =>
  fc
    .option(fc.constantFrom(...values), { nil: undefined, freq: 2 })
    .chain((value) => fc.constantFrom(value, undefined));

const repeats = {
  strategy: sometimes(
    { for: { iterations: 2 } },
    { matrix: { x: [1, 2] }, "fail-fast": true },
    { while: { iterations: 2 } },
  ),
};
const controls = {
  if: sometimes("always()", "failure()", "false", "fromJSON('{')"),
  timeout: sometimes("1s", "1m"),
  "on-failure": sometimes(
    ...["ignore", "abort", "manual-intervention", { retry: { attempts: 1, interval: "0s" } }].map((action) => ({
      action,
    })),
  ),
};
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const { stage } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: fc.record({ ...controls, ...repeats, run: fc.constant("true") }) },
    fc.record({ ...controls, background: fc.constant("serve") }),
    fc.record({ ...controls, approval: fc.constant({}) }),
    fc.record({ ...controls, barrier: fc.constant({ name: "b" }) }),
    fc.record({ ...controls, parallel: some(tie("step")) }),
    fc.record({ ...controls, ...repeats, group: some(tie("step")) }),
  ),
  stage: fc.record({ ...controls, ...repeats, steps: some(tie("step")) }),
}));
const pipelines = fc.record({
  barriers: fc.constant(["b"]),
  timeout: sometimes("2m"),
  stages: some(fc.oneof(stage, fc.record({ parallel: some(stage) }))),
});

/** Plays one order of events, chosen by `dice`, in which every input may come again at any later time. */
function play(pipeline, dice) {
  const sim = simulate(pipeline);
  const pick = (choices) => choices[dice.next().value % choices.length];
  const delivered = [];
  const send = sim.send;
  let held = [];
  // Inputs sometimes wait, and arrive together with the next.
  sim.send = (input) => {
    delivered.push(input);
    held.push(input);
    if (pick([true, false, false, false])) return;
    const [batch, before, saved] = [held, sim.run, JSON.stringify(sim.run)];
    held = [];
    send(...batch);
    expect(JSON.stringify(before), "the earlier state is left as it was").toBe(saved);
  };
  for (let moves = 0; !hasEnded(sim.run.status); moves += 1) {
    expect(moves).toBeLessThan(5000);
    expect(sim.run.wakeAt, "a run that has not ended always has a timer").toBeDefined();
    const wanted = commandsFor(sim.run).map((command) => JSON.stringify(command));
    expect(sim.commands.map((command) => JSON.stringify(command))).toEqual(expect.arrayContaining(wanted));
    const task = sim.active.length > 0 ? pick(sim.active) : undefined;
    const roll = pick([...Array(100).keys()]);
    if (roll === 0) sim.send({ kind: "cancel", by: "ops" });
    else if (roll < 10 && delivered.length > 0) send(pick(delivered));
    else if (roll < 30 && sim.nodes().some(({ gate }) => gate))
      sim.decide(pick(["approve", "approve", "reject", "retry"]));
    else if (roll > 94 || !task) sim.ring();
    else if (sim.isAskedToStop(task)) sim.end(task, pick([{ outcome: "stopped" }, 0]));
    else if (roll < 60) sim.tell(task, task.action.kind === "background" ? "step-ready" : "step-started");
    else sim.end(task, pick([0, 0, 0, 1]));
  }
  return { sim, delivered, send };
}

test("whatever happens, a run ends with a cause, starts no attempt twice and leaves nothing behind", () => {
  const holds = (pipeline, dice) => {
    const { sim, delivered, send } = play(pipeline, dice);
    expect(sim.run.reason).toBeTruthy();
    expect(sim.nodes().filter(({ status, gate, dueAt }) => !hasEnded(status) || gate || dueAt)).toEqual([]);

    const attempts = sim.tasks.map(attemptKey);
    expect(attempts).toEqual([...new Set(attempts)]);
    expect(sim.active.filter((task) => !sim.isAskedToStop(task))).toEqual([]);
    const released = sim.commands.flatMap(({ workspace }) => workspace?.key ?? []);
    for (const { workspace } of sim.tasks) {
      if (workspace.shared) expect(released).toContain(workspace.key);
      else expect(sim.tasks.filter((task) => task.workspace.key === workspace.key)).toHaveLength(1);
    }

    const hidesFailure = (node) =>
      !node.ignored && (node.status === "failed" || (node.children ?? []).some(hidesFailure));
    if (sim.run.status === "succeeded") expect(hidesFailure(sim.run.root)).toBe(false);

    const ended = JSON.stringify([sim.run, sim.commands]);
    for (const input of delivered) send(input);
    expect(JSON.stringify([sim.run, sim.commands])).toBe(ended);
  };
  fc.assert(fc.property(pipelines, fc.infiniteStream(fc.noBias(fc.nat())), holds), {
    numRuns: cases(300),
  });
});

test("a step begins only after all that it needs have succeeded", () => {
  const graphs = fc.array(fc.array(fc.nat()), { minLength: 1, maxLength: 8 }).chain((edges) => {
    const steps = edges.map((needs, index) => ({
      id: `s${index}`,
      run: "true",
      needs: index ? needs.map((each) => `s${each % index}`) : [],
    }));
    return fc.shuffledSubarray(steps, { minLength: steps.length });
  });
  const holds = (steps, dice) => {
    const sim = simulate({ stages: [{ steps }] });
    while (sim.active.length > 0)
      sim.end(sim.active[dice.next().value % sim.active.length], Number(dice.next().value % 5 === 0));
    const order = sim.tasks.map(({ name }) => name);
    for (const { id, needs } of steps) {
      const mayRun = needs.every((each) => sim.step(each).status === "succeeded");
      expect(order.includes(id)).toBe(mayRun);
      if (mayRun) for (const each of needs) expect(order.indexOf(each)).toBeLessThan(order.indexOf(id));
    }
  };
  fc.assert(fc.property(graphs, fc.infiniteStream(fc.nat()), holds));
});
