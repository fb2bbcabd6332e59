import { describe, expect, test } from "vitest";
import { failing, oneStage, simulate, step } from "./simulator.ts";

const onFailure = (action, more = {}) => ({ "on-failure": { action, ...more } });

describe("timeouts", () => {
  test.each([
    ["step", oneStage([step("a", { timeout: "5s" }), step("b")]), 'stage "main", step "a": timed out after 5s'],
    [
      "group",
      oneStage([{ name: "g", timeout: "5s", group: [step("a")] }, step("b")]),
      'stage "main": group "g": timed out after 5s',
    ],
    ["stage", oneStage([step("a"), step("b")], { timeout: "5s" }), 'stage "main": timed out after 5s'],
    ["pipeline", { timeout: "5s", ...oneStage([step("a"), step("b")]) }, "timed out after 5s"],
  ])("of a %s", (_, pipeline, reason) => {
    const sim = simulate(pipeline);
    sim.tell("a", "step-started");
    sim.ring();
    expect([sim.now, sim.run.status]).toEqual([5000, "running"]);
    sim.confirmStops();
    expect(sim.statuses()).toEqual({ a: "failed", b: "skipped" });
    expect(sim.run).toMatchObject({ status: "failed", reason });
  });

  test("a step that is cut short names what timed out", () => {
    const sim = simulate({ timeout: "5s", ...oneStage([step("a")]) });
    sim.ring();
    sim.confirmStops();
    expect(sim.step("a").reason).toBe("the run timed out after 5s");
  });

  test("a step that never starts says what it waited for, after an hour by default", () => {
    const sim = simulate(oneStage([step("a")]));
    sim.tell("a", "step-waiting", { reason: "the quota is full" });
    expect(sim.run.reason).toBe('step "a": the quota is full');
    sim.ring();
    sim.confirmStops();
    expect(sim.step("a").reason).toBe("timed out after 1h before it started: the quota is full");
  });

  test("the run ends even when no executor answers", () => {
    const sim = simulate(oneStage([step("a")]));
    sim.send({ kind: "cancel", by: "ops" });
    sim.ring();
    expect(sim.run).toMatchObject({ status: "cancelled", reason: "cancelled by ops" });
    expect(sim.step("a").reason).toContain("no executor confirmed");
  });
});

describe("on-failure", () => {
  test("retries follow their intervals, then the failure action", () => {
    const sim = simulate(
      oneStage([step("a", onFailure({ retry: { attempts: 3, interval: ["1s", "1m"], "failure-action": "ignore" } }))]),
    );
    const times = [];
    sim.finish(() => times.push(sim.now));
    expect(times).toEqual([0, 1000, 61_000, 121_000]);
    expect([sim.run.status, sim.step("a").status]).toEqual(["succeeded", "failed"]);
  });

  test("without an interval, the wait doubles", () => {
    const sim = simulate(oneStage([step("a", onFailure("retry"))]));
    const times = [];
    expect(sim.finish(() => times.push(sim.now)).run.status).toBe("failed");
    expect(times).toEqual([0, 1000, 3000, 7000]);
  });

  test("a rule applies only to its errors and exit codes", () => {
    const statusAfter = (rule, code) =>
      simulate(oneStage([step("a", onFailure("ignore", rule))])).finish(() => code).run.status;
    expect([statusAfter({ errors: "timeout" }, 1), statusAfter({ errors: "unknown" }, 1)]).toEqual([
      "failed",
      "succeeded",
    ]);
    expect([statusAfter({ exitcode: [3] }, 1), statusAfter({ exitcode: [3] }, 3)]).toEqual(["failed", "succeeded"]);
  });

  test("a retried stage gets a new workspace, and releases the old one", () => {
    const sim = simulate(oneStage([step("a"), step("b")], onFailure({ retry: { attempts: 1, interval: "0s" } })));
    sim.finish((task) => Number(task.name === "b" && sim.tasks.length === 2));
    expect(sim.tasks.map(({ workspace }) => workspace.key)).toEqual(["0", "0", "0r2", "0r2"]);
    expect(sim.commands.flatMap(({ workspace }) => workspace?.key ?? [])).toEqual(["0", "0r2"]);
    expect(sim.run.status).toBe("succeeded");
  });

  test("abort stops every other step, even one that would always run", () => {
    const sim = simulate(
      oneStage([{ parallel: [step("a", onFailure("abort")), step("b")] }, step("c", { if: "always()" })]),
    );
    expect(sim.finish(failing("a")).statuses()).toEqual({ a: "failed", b: "cancelled", c: "skipped" });
    expect(sim.run).toMatchObject({ status: "failed", reason: 'aborted by step "a": exited with code 1' });
  });

  test.each([
    ["approve", "succeeded", 2],
    ["reject", "failed", 1],
    ["retry", "succeeded", 3],
  ])("a person may %s a failed step", (verdict, status, tasks) => {
    const sim = simulate(oneStage([step("a", onFailure("manual-intervention")), step("b")]));
    sim.end("a", 1);
    expect(sim.run.status).toBe("waiting");
    sim.decide(verdict);
    expect([sim.finish().run.status, sim.tasks.length]).toEqual([status, tasks]);
  });

  test("when nobody does, the timeout action follows", () => {
    const sim = simulate(
      oneStage([step("a", onFailure({ "manual-intervention": { timeout: "1m", "timeout-action": "success" } }))]),
    );
    expect([sim.finish(failing("a")).step("a").status, sim.now]).toEqual(["succeeded", 60_000]);
  });

  test("a cancel ends a wait for a retry", () => {
    const sim = simulate(oneStage([step("a", onFailure("retry"))]));
    sim.end("a", 1);
    sim.send({ kind: "cancel", by: "ops" });
    expect([sim.run.status, sim.tasks.length]).toEqual(["cancelled", 1]);
  });
});

describe("approvals", () => {
  const approval = (name, options = {}) => ({ name, approval: { with: options } });

  test("record who decided and when, and a repeat opens no later gate", () => {
    const sim = simulate(oneStage([approval("first", { message: "Ship <+trigger.service>?" }), approval("second")]), {
      trigger: { service: "pay" },
    });
    expect(sim.run).toMatchObject({ status: "waiting", reason: "Ship pay?" });
    const input = { kind: "decide", verdict: "approve", gate: sim.step("first").gate.id, by: "ops" };
    sim.now = 42;
    sim.send(input);
    sim.send(input);
    expect(sim.step("first").verdicts).toEqual([{ verdict: "approve", by: "ops", at: 42 }]);
    expect(sim.statuses()).toEqual({ first: "succeeded", second: "waiting" });
  });

  test("min-approvers counts different people", () => {
    const sim = simulate(oneStage([approval("a", { "min-approvers": 2 })]));
    sim.decide("approve", "one");
    sim.decide("approve", "one");
    expect(sim.run.status).toBe("waiting");
    sim.decide("approve", "two");
    expect(sim.run.status).toBe("succeeded");
  });

  test("one that nobody answers fails", () => {
    expect(simulate(oneStage([approval("a")])).finish().run.reason).toContain(
      "timed out after 1d waiting for approval",
    );
  });

  test.each([
    ["approve", "succeeded", 1],
    ["reject", "failed", 0],
  ])("an untrusted event starts nothing before a person decides: %s", (verdict, status, tasks) => {
    const sim = simulate(oneStage([step("a", { if: "always()" })]), { trigger: { trusted: false } });
    expect([sim.run.status, sim.tasks]).toEqual(["waiting", []]);
    sim.decide(verdict);
    expect([sim.finish().run.status, sim.tasks.length]).toEqual([status, tasks]);
    expect(sim.tasks.some(({ trusted }) => trusted)).toBe(false);
  });
});
