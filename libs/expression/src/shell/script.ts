import { HOLE } from "./commands.ts";
import { type Quoting, ShellScanner } from "./scanner.ts";

export type Shell = "sh" | "bash" | "python";

/** Script text, or the name of the environment variable that carries a value. */
export type ScriptPart = string | { variable: string };

export interface AssembledScript {
  text: string;
  /** The variables for which no safe reference exists, with where they stand. Run the text only if there are none. */
  unsafe: { variable: string; place: string }[];
  /** Those that the shell will not run, but the command that gets them might. */
  risky: AssembledScript["unsafe"];
}

const REFERENCES: Record<Quoting, (expansion: string) => string> = {
  none: (expansion) => `"${expansion}"`,
  double: (expansion) => expansion,
  single: (expansion) => `'"${expansion}"'`,
  ansi: (expansion) => `'"${expansion}"$'`,
};

/** Joins a script, giving each variable the reference that yields its exact value as part of one word. */
export function assembleScript(parts: ScriptPart[], shell: Shell): AssembledScript {
  const variables = parts.filter((part) => typeof part !== "string").map(({ variable }) => variable);
  const marked = parts.map((part) => (typeof part === "string" ? part.replaceAll(HOLE, "") : HOLE)).join("");
  if (variables.length === 0) return { text: marked, unsafe: [], risky: [] };
  if (shell === "python")
    return { text: "", risky: [], unsafe: variables.map((variable) => ({ variable, place: "a Python script" })) };

  const placements = new ShellScanner(marked).scan();
  const unsafe: AssembledScript["unsafe"] = [];
  const risky: AssembledScript["risky"] = [];
  const pieces = marked.split(HOLE).map((before, index) => {
    const variable = variables[index];
    if (variable === undefined) return before;
    const { quoting, dangling, unsafeIn, riskyIn } = placements[index] ?? { quoting: "none", unsafeIn: "this script" };
    if (unsafeIn) unsafe.push({ variable, place: unsafeIn });
    else if (riskyIn) risky.push({ variable, place: riskyIn });
    return (dangling ? `${before.slice(0, -1)}\\${dangling}` : before) + REFERENCES[quoting](`\${${variable}}`);
  });
  return { text: pieces.join(""), unsafe, risky };
}
