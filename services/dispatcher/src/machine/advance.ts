import { hasEnded, nodesOf, type Run, type RunInput, type RunNode } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import type { Plan } from "@switchyard/pipeline";
import { applyInputs } from "./apply.ts";
import { launch } from "./begin.ts";
import { orFail } from "./ending.ts";
import { keepSucceeded } from "./keep.ts";
import { type Place, pendingNode, rootPlace } from "./place.ts";
import { settleRun } from "./settle.ts";
import { DEFAULT_PATIENCE_MS, type Turn } from "./turn.ts";

export type RunIdentity = Omit<Run, "v" | "status" | "root">;

/** A run's first state. With `resumed`, what succeeded in that run does not run again. */
export function createRun(identity: RunIdentity, event: Envelope, turn: Turn, resumed?: Run): Run {
  const first = resumed ? keepSucceeded(resumed, turn) : pendingNode(turn.plan.root, turn.fromForge);
  const run: Run = { v: 1, ...identity, status: "queued", root: first };
  const root = rootPlace(run.root, turn.plan);
  orFail(root, turn, () => {
    const renderer = turn.renderer(root);
    for (const input of turn.plan.inputs) renderer.input(input);
    const message = whyHeld(event, turn.plan);
    if (!message) return launch(root, turn);
    run.root.gate = { id: "run", kind: "approval", message };
    Object.assign(run.root, {
      status: "waiting",
      timeoutMs: DEFAULT_PATIENCE_MS,
      dueAt: turn.now + DEFAULT_PATIENCE_MS,
    });
  });
  return conclude(run, root, turn);
}

/** The state after some inputs. `before` is left as it was. */
export function advance(before: Run, inputs: RunInput[], turn: Turn): Run {
  if (hasEnded(before.status)) return before;
  const run = { ...before, root: copyOf(before.root) };
  const root = rootPlace(run.root, turn.plan);
  const rings = inputs.flatMap((input) => (input.kind === "wake" ? input.at : []));
  if (rings.some((at) => at === run.wakeAt)) run.wakeAt = undefined;
  // The server's clock rang the timer, so it decides that the time has come.
  const timed = { ...turn, now: Math.max(turn.now, ...rings) };
  applyInputs(root, inputs, timed);
  return conclude(run, root, timed);
}

/** Fails a run that cannot go on, without its plan. Steps that are under way are left marked, to be stopped. */
export function abandon(before: RunIdentity & { root?: RunNode }, reason: string, now: number): Run {
  const root: RunNode = structuredClone(before.root) ?? {
    key: "run",
    kind: "group",
    name: "pipeline",
    status: "running",
    attempt: 1,
  };
  for (const { node } of nodesOf(root)) {
    if (hasEnded(node.status)) continue;
    const ending = node.kind === "step" && node.status !== "pending" ? { status: "failed" } : undefined;
    Object.assign(node, {
      status: node.status === "pending" ? "skipped" : "failed",
      reason,
      ending,
      gate: undefined,
      dueAt: undefined,
    });
  }
  return { ...before, v: 1, root, status: "failed", reason, endedAt: now, wakeAt: undefined };
}

/** Why a run for this event must wait for a person before it begins. */
export function whyHeld({ trigger, manual }: Envelope, plan: Plan): string | undefined {
  if (trigger.trusted === false && !manual) {
    return "waiting for approval: the event comes from a fork, or from someone not known to have write access";
  }
  return plan.needsApproval ? "waiting for approval: the pipeline asks for it before each run" : undefined;
}

function conclude(run: Run, root: Place, turn: Turn): Run {
  settleRun(root, turn);
  const nodes = nodesOf(run.root).map(({ node }) => node);
  const steps = nodes.filter(({ kind }) => kind === "step");
  if (steps.some(({ startedAt, keptFrom }) => startedAt !== undefined && !keptFrom)) run.startedAt ??= turn.now;
  const { status, reason } = run.root;
  if (status === "succeeded" || status === "failed" || status === "cancelled") {
    return { ...run, status, reason: reason ?? describeSuccess(steps), endedAt: turn.now, wakeAt: undefined };
  }
  const gate = nodes.find((node) => node.gate)?.gate;
  const held = steps.find((step) => step.status === "queued" && step.reason && !step.recovery?.paused);
  const nextDue = nodes.reduce(
    (soonest, { dueAt }) => Math.min(soonest, dueAt ?? soonest),
    run.wakeAt ?? Number.POSITIVE_INFINITY,
  );
  return {
    ...run,
    status: gate ? "waiting" : run.startedAt === undefined ? "queued" : "running",
    reason: gate?.message ?? (held ? `step "${held.name}": ${held.reason}` : (reason ?? run.cause)),
    // A timer that is already set is kept when it rings first; most runs then need only one.
    wakeAt: Number.isFinite(nextDue) ? nextDue : undefined,
  };
}

/** The machine replaces a node's other objects and changes none in place, except `recovery`. */
function copyOf(node: RunNode): RunNode {
  const copy = { ...node };
  if (node.children) copy.children = node.children.map(copyOf);
  if (node.recovery) copy.recovery = { ...node.recovery };
  return copy;
}

function describeSuccess(steps: RunNode[]): string {
  const count = (status: RunNode["status"]): number => steps.filter((step) => step.status === status).length;
  const [ran, ignored, skipped] = [count("succeeded"), count("failed"), count("skipped")];
  if (ran + ignored === 0) return `no step ran: ${steps[0]?.reason}`;
  const others = [ignored > 0 && `${ignored} failed without failing the run`, skipped > 0 && `${skipped} skipped`];
  return [`${ran} step${ran === 1 ? "" : "s"} succeeded`, ...others.filter(Boolean)].join(", ");
}
