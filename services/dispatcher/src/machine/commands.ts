import { type AttemptId, hasEnded, nodesOf, type Run, type RunStatus, type Workspace } from "@switchyard/bus";

export type Command =
  | ({ kind: "start" | "stop" } & AttemptId)
  | { kind: "release"; workspace: Workspace }
  | { kind: "wake"; at: number }
  | { kind: "enter" | "leave" | "emit" }
  | { kind: "announce"; status: RunStatus };

/**
 * All that must be done for a state to move on. As it follows from the saved state and each command may be repeated,
 * a crash between saving and publishing loses nothing: the redelivered input asks for them again.
 */
export function commandsFor(run: Run): Command[] {
  const commands: Command[] = [];
  for (const { node } of nodesOf(run.root)) {
    const attempt = { runId: run.id, stepKey: node.key, attempt: node.attempt };
    const isPaused = node.recovery?.paused === true;
    if (node.kind === "step" && node.ending) commands.push({ kind: "stop", ...attempt });
    else if (node.kind === "step" && node.status === "queued" && !isPaused)
      commands.push({ kind: "start", ...attempt });
    const { workspace } = node;
    if (workspace?.shared && (hasEnded(node.status) || isPaused)) commands.push({ kind: "release", workspace });
  }
  if (run.wakeAt !== undefined) commands.push({ kind: "wake", at: run.wakeAt });
  if (run.group && run.root.status === "queued") commands.push({ kind: "enter" });
  if (run.group && hasEnded(run.status)) commands.push({ kind: "leave" });
  if (hasEnded(run.status)) commands.push({ kind: "emit" });
  return [...commands, { kind: "announce", status: run.status }];
}

export function newCommands(before: Run | undefined, after: Run): Command[] {
  const known = new Set((before ? commandsFor(before) : []).map(identityOf));
  return commandsFor(after).filter((command) => !known.has(identityOf(command)));
}

const identityOf = (command: Command): string =>
  command.kind === "release" ? command.workspace.key : JSON.stringify(command);
