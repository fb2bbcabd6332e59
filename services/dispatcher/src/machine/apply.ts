import { hasEnded, type RunInput, type RunNode } from "@switchyard/bus";
import { formatDuration } from "@switchyard/values";
import { begin, launch, restart } from "./begin.ts";
import { close, finish, halt, orFail, recover, STOP_PATIENCE_MS } from "./ending.ts";
import { findPlace, isStep, type Place, placesIn } from "./place.ts";
import type { Turn } from "./turn.ts";

type InputOf<Kind extends RunInput["kind"]> = Extract<RunInput, { kind: Kind }>;
type StepInput = Extract<RunInput, { stepKey: string }>;

/** Applies what happened. An input that is late, repeated or for an earlier attempt changes nothing. */
export function applyInputs(root: Place, inputs: RunInput[], turn: Turn): void {
  // Timers go first and once, so that a retry that these inputs cause is saved as waiting before it begins.
  if (inputs.some(({ kind }) => kind === "wake")) expire(root, turn);
  for (const input of inputs) applyInput(root, input, turn);
}

function applyInput(root: Place, input: RunInput, turn: Turn): void {
  if ("stepKey" in input) applyToStep(root, input, turn);
  else if (input.kind === "cancel") halt(root, { status: "cancelled", reason: `cancelled by ${input.by}` }, turn);
  else if (input.kind === "decide") decide(root, input, turn);
  else if (input.kind === "turn" && root.node.status === "queued") {
    root.node.reason = undefined;
    orFail(root, turn, () => begin(root, turn));
  }
}

function applyToStep(root: Place, input: StepInput, turn: Turn): void {
  const place = findPlace(root, input.stepKey);
  if (!place || !isStep(place)) return;
  const { node } = place;
  if (node.attempt !== input.attempt || node.status === "pending" || hasEnded(node.status) || node.recovery?.paused)
    return;
  if (input.kind === "step-finished") finishStep(place, input, turn);
  else if (input.kind === "step-waiting") {
    if (node.status === "queued") node.reason = input.reason;
  } else {
    Object.assign(node, { status: "running", startedAt: node.startedAt ?? turn.now, reason: undefined });
    if (input.kind === "step-ready" && !node.ending) Object.assign(node, { ready: true, dueAt: undefined });
  }
}

function finishStep(
  place: Place,
  { result, hasOutputs, hasSecretOutputs }: InputOf<"step-finished">,
  turn: Turn,
): void {
  const { node } = place;
  const { outcome, exitCode, reason, error } = result;
  if (outcome === "stopped") {
    endStopped(place, reason ?? node.reason, turn);
    return;
  }
  // "Finished" can overtake "started", but only a step that ran has an exit code.
  if (exitCode !== undefined) node.startedAt ??= turn.now;
  Object.assign(node, {
    exitCode,
    hasOutputs: hasOutputs || undefined,
    hasSecretOutputs: hasSecretOutputs || undefined,
  });
  finish(
    place,
    { status: outcome, error, reason: reason ?? (outcome === "failed" ? `exited with code ${exitCode}` : undefined) },
    turn,
  );
}

function endStopped(place: Place, detail: string | undefined, turn: Turn): void {
  const ending = place.node.ending ?? { status: "failed", reason: "it was stopped from outside" };
  finish(place, { ...ending, reason: [ending.reason, detail].filter(Boolean).join(": ") || undefined }, turn);
}

function decide(root: Place, { gate: id, verdict, by, comment }: InputOf<"decide">, turn: Turn): void {
  const place = placesIn(root).find(({ node }) => node.gate?.id === id);
  const gate = place?.node.gate;
  if (!place || !gate || (verdict === "retry" && gate.kind === "approval")) return;
  const { node } = place;
  if (verdict === "approve" && approversOf(node).has(by)) return;
  node.verdicts = [...(node.verdicts ?? []), { verdict, by, at: turn.now, comment }];
  const said = `${verdict === "reject" ? "rejected" : "approved"} by ${by}${comment ? `: ${comment}` : ""}`;
  if (verdict === "retry") restart(place, turn);
  else if (gate.kind === "intervention") {
    Object.assign(node, { reason: `${node.reason}; ${said}`, ignored: verdict === "approve" || undefined });
    close(node, "failed", turn);
  } else if (verdict === "reject") halt(place, { status: "failed", reason: said, error: "approval-rejection" }, turn);
  else if (approversOf(node).size >= (gate.approvers ?? 1)) {
    node.gate = undefined;
    if (isStep(place)) finish(place, { status: "succeeded", reason: said }, turn);
    else orFail(place, turn, () => launch(place, turn));
  }
}

/** Those who approved since the last other verdict, which ended an earlier attempt. */
function approversOf({ verdicts = [] }: RunNode): Set<string> {
  return new Set(
    verdicts.slice(verdicts.findLastIndex(({ verdict }) => verdict !== "approve") + 1).map(({ by }) => by),
  );
}

function expire(root: Place, turn: Turn): void {
  // Gathered first, so that a retry with no delay waits for the next turn and its failed attempt is saved.
  const due = placesIn(root)
    .map((place) => ({ place, at: place.node.dueAt }))
    .filter(({ at }) => at !== undefined && at <= turn.now);
  for (const { place, at } of due) {
    const { node } = place;
    if (node.dueAt !== at) continue;
    if (node.ending)
      endStopped(place, `no executor confirmed the stop within ${formatDuration(STOP_PATIENCE_MS)}`, turn);
    else if (!node.recovery?.paused)
      halt(place, { status: "failed", error: "timeout", reason: timeoutReason(node) }, turn);
    else if (!node.gate) restart(place, turn);
    else {
      node.recovery = { depth: node.recovery.depth + 1, retries: 0, paused: false };
      recover(place, turn);
    }
  }
}

function timeoutReason({ kind, status, reason, gate, timeoutMs = 0 }: RunNode): string {
  const timedOut = `timed out after ${formatDuration(timeoutMs)}`;
  if (gate) return `${timedOut} waiting for approval`;
  if (kind !== "step" && status === "queued") return `${timedOut} ${reason}`;
  return status === "queued" ? `${timedOut} before it started${reason ? "" : " (is an executor running?)"}` : timedOut;
}
