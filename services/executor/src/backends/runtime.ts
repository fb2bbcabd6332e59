import { posix } from "node:path";
import type { StepTask } from "@switchyard/bus";
import type { Ending, Script, Step } from "./backend.ts";

/** Where a step finds its files, as it sees them. */
export interface Places {
  workspace: string;
  home: string;
  outputs: string;
  secretOutputs: string;
}

/** Between SIGTERM and SIGKILL, when a step is stopped. Servers on standard input rarely handle SIGTERM. */
export const graceSecondsOf = ({ stdio }: Step): number => (stdio ? 1 : 10);

const INTERPRETERS: Record<Script["shell"], string[]> = {
  sh: ["sh", "-e"],
  bash: ["bash", "-e"],
  // Unbuffered, so that the log is live.
  python: ["python3", "-u"],
};

const SIGNAL_HINTS: Record<number, string> = { 137: " (killed)", 139: " (segmentation fault)", 143: " (terminated)" };

/** The command that takes the script's file, or `-c` and its text, and stops at the first error. */
export const interpreterOf = ({ shell }: Script): string[] => INTERPRETERS[shell];

/** The step's variables and ours, each name once. A pipeline may choose its own `HOME`. */
export function environmentOf(own: StepTask["env"], places: Places): StepTask["env"] {
  const plain = (values: Record<string, string>): StepTask["env"] =>
    Object.entries(values).map(([name, value]) => ({ name, value, secret: false }));
  const all = [
    ...plain({ HOME: places.home }),
    ...own.map((variable) =>
      variable.inHome ? { ...variable, value: posix.join(places.home, variable.value) } : variable,
    ),
    ...plain({
      HARNESS_WORKSPACE: places.workspace,
      DRONE_WORKSPACE: places.workspace,
      DRONE_OUTPUT: places.outputs,
      HARNESS_OUTPUT: places.outputs,
      HARNESS_OUTPUT_FILE: places.outputs,
      HARNESS_OUTPUT_SECRET_FILE: places.secretOutputs,
    }),
  ];
  return [...new Map(all.map((variable) => [variable.name, variable])).values()];
}

export function endingOf(exitCode: number): Ending {
  if (exitCode === 0) return { outcome: "succeeded", exitCode };
  return { outcome: "failed", exitCode, reason: `exit code ${exitCode}${SIGNAL_HINTS[exitCode] ?? ""}` };
}
