import { describe, expect, test } from "vitest";
import { failing, oneStage, simulate, step } from "./simulator.ts";

describe("order", () => {
  test("steps and stages run in order, and the run says how it ended", () => {
    const sim = simulate({ stages: [{ steps: [step("a"), step("b")] }, { steps: [step("c")] }] });
    expect([sim.run.status, sim.running()]).toEqual(["queued", ["a"]]);
    sim.tell("a", "step-started");
    expect(sim.run.status).toBe("running");
    expect(sim.finish().tasks.map(({ name }) => name)).toEqual(["a", "b", "c"]);
    expect(sim.run).toMatchObject({ status: "succeeded", reason: "3 steps succeeded" });
  });

  test("needs replaces the order, and a step without it waits for all before it", () => {
    const sim = simulate(oneStage([step("a"), step("b", { needs: "a" }), step("c", { needs: "a" }), step("d")]));
    sim.end("a");
    expect(sim.running()).toEqual(["b", "c"]);
    sim.end("c");
    expect(sim.running()).toEqual(["b"]);
    sim.end("b");
    expect(sim.running()).toEqual(["d"]);
  });

  test("jobs start at once, and a failure skips only what needs it", () => {
    const jobs = {
      x: { steps: [step("a")] },
      y: { steps: [step("b")] },
      z: { needs: "x", steps: [step("c")] },
      w: { needs: "y", steps: [step("d")] },
    };
    const sim = simulate(JSON.stringify({ jobs }));
    expect(sim.running()).toEqual(["a", "b"]);
    expect(sim.finish(failing("a")).statuses()).toEqual({ a: "failed", b: "succeeded", c: "skipped", d: "succeeded" });
    expect(sim.run.reason).toBe('stage "x", step "a": exited with code 1');
  });

  test("a group's limit holds", () => {
    const sim = simulate(oneStage([{ group: { parallel: 2, steps: [step("a"), step("b"), step("c")] } }]));
    expect(sim.running()).toEqual(["a", "b"]);
    sim.end("b");
    expect(sim.running()).toEqual(["a", "c"]);
  });

  test("a barrier holds each branch until all have come, and one that cannot be reached fails", () => {
    const branch = (name) => ({ steps: [step(`${name}1`), { barrier: { name: "sync" } }, step(`${name}2`)] });
    const sim = simulate({ barriers: ["sync"], stages: [{ parallel: [branch("a"), branch("b")] }] });
    sim.end("a1");
    expect(sim.running()).toEqual(["b1"]);
    sim.end("b1");
    expect(sim.running()).toEqual(["a2", "b2"]);
    expect(simulate({ barriers: ["sync"], stages: [branch("a"), branch("b")] }).finish().run.reason).toContain(
      "never reach",
    );
  });
});

describe("conditions", () => {
  test("a skip names the value that it saw", () => {
    const sim = simulate(oneStage([step("a", { if: 'branch == "main"' })]), { trigger: { branch: "dev" } });
    expect(sim.step("a").reason).toBe('if: branch == "main" is false (branch is "dev")');
    expect(sim.run.status).toBe("succeeded");
  });

  test("failure() sees an earlier stage, and steps in a stage that runs anyway need no if", () => {
    const later = [step("plain"), step("onFailure", { if: "failure()" }), step("onSuccess", { if: "success()" })];
    const sim = simulate({
      stages: [{ steps: [step("a")] }, { steps: [step("b")] }, { if: "always()", steps: later }],
    });
    expect(sim.finish(failing("a")).statuses()).toEqual({
      a: "failed",
      b: "skipped",
      plain: "succeeded",
      onFailure: "succeeded",
      onSuccess: "skipped",
    });
    expect(sim.run.status).toBe("failed");
  });

  test("a condition reads outputs, and one that cannot be evaluated fails its step", () => {
    const sim = simulate(
      oneStage([step("a"), step("b", { if: "steps.a.outputs.GO" }), step("c", { if: "steps.a.outputs.GO > 1" })]),
    );
    sim.end("a", 0, { GO: "false" });
    expect(sim.statuses()).toMatchObject({ b: "skipped", c: "failed" });
    expect(sim.run.reason).toContain("compared by order");
  });
});

describe("strategies", () => {
  test("a matrix keeps written numbers, and follows include, exclude and max-parallel", () => {
    const sim = simulate(`
pipeline:
  stages:
    - steps:
        - name: t
          run: echo <+matrix.go> <+matrix.db> <+matrix.extra> <+strategy.iteration>/<+strategy.iterations>
          strategy:
            max-parallel: 2
            matrix:
              go: [3.0, 1.20]
              db: [pg, my]
              exclude: [{ go: "1.20", db: my }]
              include: [{ db: my, extra: x }, { go: tip }]`);
    expect(sim.running()).toEqual(["t (3.0, pg)", "t (3.0, my, x)"]);
    expect(sim.finish().tasks.map(({ action }) => action.script.text.trim())).toEqual([
      "echo 3.0 pg  0/4",
      "echo 3.0 my x 1/4",
      "echo 1.20 pg  2/4",
      "echo tip   3/4",
    ]);
  });

  test("fail-fast cancels the others; without it they go on", () => {
    const run = (fast) => {
      const sim = simulate(
        oneStage([step("t", { strategy: { "fail-fast": fast, "max-parallel": 2, for: { iterations: 3 } } })]),
      );
      return Object.values(sim.finish(failing("t (0)")).statuses());
    };
    expect(run(true)).toEqual(["failed", "cancelled", "skipped"]);
    expect(run(false)).toEqual(["failed", "succeeded", "succeeded"]);
  });

  test("a matrix from an event is data, and is bounded; an empty one ends the run with a reason", () => {
    const pipeline = oneStage([
      { run: "echo <+matrix.region>", strategy: { matrix: { region: "<+trigger.regions>" } } },
    ]);
    const [task] = simulate(pipeline, { trigger: { regions: ["$(id)"] } }).tasks;
    expect([task.action.script.text, task.vars.SWITCHYARD_VALUE_1]).toEqual([
      'echo "${SWITCHYARD_VALUE_1}"\n',
      "$(id)",
    ]);
    expect(simulate(pipeline, { trigger: { regions: [] } }).run).toMatchObject({
      status: "succeeded",
      reason: "no step ran: its strategy has no entries",
    });
    expect(simulate(pipeline, { trigger: { regions: Array(257).fill(1) } }).run.reason).toContain("limit of 256");
    expect(simulate(pipeline, { trigger: { regions: [1, 2, 3] }, limits: { stepsPerRun: 2 } }).run.reason).toContain(
      "limit of 2 steps",
    );
  });

  test("a condition guards its matrix, unless it reads it", () => {
    const strategy = { matrix: { x: "<+trigger.list>" } };
    const statusesOf = (condition, trigger) =>
      simulate(oneStage([step("t", { if: condition, strategy })]), { trigger })
        .finish()
        .statuses();
    expect(statusesOf("trigger.list", {})).toEqual({ t: "skipped" });
    expect(statusesOf("matrix.x == 2", { list: [1, 2] })).toEqual({ "t (1)": "skipped", "t (2)": "succeeded" });
  });

  test("while repeats as long as its condition holds", () => {
    const sim = simulate(
      oneStage([step("t", { strategy: { while: { iterations: 5, condition: 'status == "failure"' } } })]),
    );
    expect(Object.values(sim.finish(failing("t (0)", "t (1)")).statuses())).toEqual([
      "failed",
      "failed",
      "succeeded",
      "skipped",
      "skipped",
    ]);
    expect(sim.run.status).toBe("succeeded");
  });
});

describe("background steps", () => {
  const pipeline = oneStage([{ name: "Web App", background: "serve" }, step("test")], {
    services: { db: { image: "postgres", ports: [5432] } },
  });

  test("are awaited until ready, and stopped with their stage", () => {
    const sim = simulate(pipeline);
    expect(sim.running()).toEqual(["db"]);
    sim.tell("db", "step-ready");
    sim.tell("Web App", "step-ready");
    expect(sim.task("test").hostnames).toEqual(["db", "web-app"]);
    sim.end("test");
    expect(sim.commands.some(({ kind }) => kind === "release")).toBe(false);
    sim.confirmStops();
    expect(sim.statuses()).toEqual({ db: "succeeded", "Web App": "succeeded", test: "succeeded" });
    expect(sim.commands.filter(({ kind }) => kind === "release")).toHaveLength(1);
  });

  test("one that dies fails the stage", () => {
    const sim = simulate(pipeline);
    sim.tell("db", "step-ready");
    sim.end("db", 2);
    expect(sim.finish().run.reason).toBe('stage "main", step "db": exited with code 2');
    expect(sim.step("test").status).toBe("skipped");
  });
});

test("only a stage that needs it shares its workspace", () => {
  const isShared = (steps, options) => simulate(oneStage(steps), options).tasks[0].workspace.shared;
  expect(isShared([step("a")])).toBe(false);
  expect(isShared([step("a"), step("b")])).toBe(true);
  expect(isShared([step("a", { "on-failure": { action: "retry" } })])).toBe(true);
  expect(
    isShared([step("a")], { event: { forge: "github" }, trigger: { cloneUrl: "https://git.example/a.git" } }),
  ).toBe(true);
});
