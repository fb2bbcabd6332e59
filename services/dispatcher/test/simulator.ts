import { attemptKey, nodesOf } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import { checkFile } from "@switchyard/pipeline";
import { DEFAULT_LIMITS } from "@switchyard/service";
import { expect } from "vitest";
import { advance, createRun } from "../src/machine/advance.ts";
import { newCommands } from "../src/machine/commands.ts";
import { findPlace, rootPlace } from "../src/machine/place.ts";
import { otherSecrets, renderTask } from "../src/render/task.ts";
import { turnOf } from "../src/scene.ts";

/** Plays the bus and the executors around the pure machine, under a clock that only the test moves. */
export function simulate(
  pipeline,
  { event = {}, trigger = {}, secrets = {}, connectors = {}, templates = {}, limits = {}, resumed } = {},
) {
  const text = typeof pipeline === "string" ? pipeline : JSON.stringify({ pipeline });
  const { documents, problems } = checkFile(text, { templates: new Map(Object.entries(templates)) });
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const { plan } = documents[0];
  const envelope = {
    v: 1,
    id: "e1",
    type: "deploy",
    source: "events",
    trigger,
    headers: {},
    payload: JSON.stringify(trigger),
    ...event,
  };
  const identity = {
    id: "r1",
    pipeline: "demo",
    revision: 1,
    templates: {},
    eventId: "e1",
    eventType: envelope.type,
    number: 7,
    createdAt: 0,
  };
  const outputs = new Map();
  const facts = {
    credential(kind, name) {
      const stored = (kind === "secret" ? secrets : connectors)[name];
      return stored && { open: {}, only: {}, ...(typeof stored === "string" ? { hidden: { value: stored } } : stored) };
    },
    outputs: (id) => outputs.get(attemptKey(id)),
  };
  const view = { run: identity, plan, event: envelope, facts, publicUrl: "https://yard.example" };
  const turn = () => turnOf(view, { ...DEFAULT_LIMITS, ...limits }, sim.now);

  function commit(next) {
    const commands = newCommands(sim.run, next);
    sim.run = JSON.parse(JSON.stringify(next));
    sim.commands.push(...commands);
    const root = rootPlace(sim.run.root, plan);
    const unrenderable = [];
    for (const { runId, stepKey, attempt } of commands.filter((command) => command.kind === "start")) {
      const place = findPlace(root, stepKey);
      try {
        const { task, cloneConnector } = renderTask(view, place, {
          variableBytes: DEFAULT_LIMITS.variableBytes,
          agents: {},
        });
        task.masks.push(...otherSecrets(view, place, root).flatMap((values) => values()));
        sim.tasks.push({
          ...task,
          cloneConnector,
          vars: Object.fromEntries(task.env.map(({ name, value }) => [name, value])),
        });
        sim.active.push(sim.tasks.at(-1));
      } catch (error) {
        if (!(error instanceof EvaluationError)) throw error;
        unrenderable.push({
          runId,
          stepKey,
          attempt,
          kind: "step-finished",
          result: { outcome: "failed", reason: error.message },
        });
      }
    }
    for (const input of unrenderable) sim.send(input);
  }

  const sim = {
    now: 0,
    run: undefined,
    commands: [],
    /** Every task so far, and those that have no result yet. */
    tasks: [],
    active: [],
    send: (...inputs) =>
      commit(
        advance(
          sim.run,
          inputs.map((input) => ({ v: 1, runId: "r1", ...input })),
          turn(),
        ),
      ),
    task: (name) => (typeof name === "string" ? sim.active.find((task) => task.name === name) : name),
    tell(name, kind, more = {}) {
      const { stepKey, attempt } = sim.task(name);
      sim.send({ kind, stepKey, attempt, ...more });
    },
    /** Ends a step with an exit code, or with a whole result. */
    end(name, result = 0, open = undefined, hidden = undefined) {
      const task = sim.task(name);
      sim.active = sim.active.filter((each) => each !== task);
      outputs.set(attemptKey(task), { open: open ?? {}, hidden: hidden ?? {} });
      const whole =
        typeof result === "number" ? { outcome: result === 0 ? "succeeded" : "failed", exitCode: result } : result;
      sim.tell(task, "step-finished", { result: whole, hasOutputs: Boolean(open), hasSecretOutputs: Boolean(hidden) });
    },
    isAskedToStop: (task) =>
      sim.commands.some((command) => command.kind === "stop" && attemptKey(command) === attemptKey(task)),
    confirmStops() {
      for (const task of sim.active.filter(sim.isAskedToStop)) sim.end(task, { outcome: "stopped" });
    },
    /** Lets time pass until the run's timer rings. */
    ring() {
      sim.now = Math.max(sim.now, sim.run.wakeAt);
      sim.send({ kind: "wake", at: sim.run.wakeAt });
    },
    decide(verdict, by = "ops") {
      const { gate } = sim.nodes().find((node) => node.gate);
      sim.send({ kind: "decide", verdict, gate: gate.id, by });
    },
    /** Runs to the end. `exit` gives each task's exit code. */
    finish(exit = () => 0) {
      while (sim.run.endedAt === undefined) {
        const task = sim.active.find((each) => !each.isReady || sim.isAskedToStop(each));
        if (!task) sim.ring();
        else if (sim.isAskedToStop(task)) sim.confirmStops();
        else if (task.action.kind !== "background") sim.end(task, exit(task));
        else sim.tell(Object.assign(task, { isReady: true }), "step-ready");
      }
      return sim;
    },
    nodes: () => nodesOf(sim.run.root).map(({ node }) => node),
    step: (name) => sim.nodes().find((node) => node.kind === "step" && node.name === name),
    statuses: () =>
      Object.fromEntries(
        sim
          .nodes()
          .filter(({ kind }) => kind === "step")
          .map(({ name, status }) => [name, status]),
      ),
    running: () => sim.active.map(({ name }) => name),
  };
  commit(createRun(identity, envelope, turn(), resumed));
  return sim;
}

export const step = (name, more = {}) => ({ name, run: "true", ...more });
export const oneStage = (steps, more = {}) => ({ stages: [{ name: "main", steps, ...more }] });
export const failing =
  (...names) =>
  (task) =>
    Number(names.includes(task.name));
