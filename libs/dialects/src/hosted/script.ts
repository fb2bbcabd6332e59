import { assembleScript, type ScriptPart, type Shell } from "@switchyard/expression";
import { embed, escapeText, type NativeMap } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";

/** Text, or a native expression. One that is `fixed` has a value that the file itself wrote. */
export type Piece = string | { expression: string; fixed?: boolean };

const MOST_ROUNDS = 3;

export const NO_DAEMON = "a step has no Docker daemon; use a plugin that builds images, or a service";

/** What scripts do on a machine that lasts for the whole job. */
const HABITS: [RegExp, string][] = [
  [/^[ \t]{0,40}(?:sudo )?docker[ -]/m, NO_DAEMON],
  [
    /\bsudo |\bapt(?:-get)? (?:-\S{1,20} )?install|\bapk add|\bnpm (?:i|install) (?:-g|--global)|\bcorepack enable/,
    "only the workspace and the home folder outlast a step, and its image may have no sudo",
  ],
];

export const textOf = (pieces: Piece[]): string =>
  joined(pieces)
    .map((piece) => (typeof piece === "string" ? escapeText(piece) : embed(piece.expression)))
    .join("");

/** Neighbouring texts as one, so that an opener which they form together is escaped too. */
function joined(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    const last = result.at(-1);
    if (typeof piece === "string" && typeof last === "string") result[result.length - 1] = last + piece;
    else result.push(piece);
  }
  return result;
}

/**
 * A script with the variables that it needs: those of `known` that it names, and one for each value that stands where
 * no expression may.
 */
export function scriptOf(
  from: Written,
  pieces: Piece[],
  shell: Shell,
  known: Record<string, string>,
): { script: string; env: NativeMap } {
  const env: NativeMap = {};
  const literal = pieces.filter((piece) => typeof piece === "string").join(" ");
  for (const [habit, warning] of HABITS) if (habit.test(literal)) from.warn(warning);
  for (const [name] of literal.matchAll(/\b[A-Z][A-Z0-9_]+/g)) {
    if (Object.hasOwn(known, name)) env[name] = embed(known[name] ?? "");
  }
  let moved = joined(pieces);
  // The checker reads the script anew, where a variable can end up in another role than the value had.
  for (let count = 0, round = 0; round < MOST_ROUNDS; round += 1, moved = joined(moved)) {
    for (const { variable, place } of assembleScript([...moved.map(partOf), "\n"], shell).unsafe) {
      const piece = moved[Number(variable)];
      if (typeof piece !== "object") continue;
      count += 1;
      const name = `VALUE_${count}`;
      env[name] = embed(piece.expression);
      moved[Number(variable)] = shell === "python" ? `__import__("os").environ["${name}"]` : `\${${name}}`;
      from.warn(`${piece.expression} cannot stand safely in ${place}, so it is the variable ${name}; check its use`);
    }
  }
  return { script: textOf(moved).replace(/^([^\n]*)\n$/, "$1"), env };
}

/** As the checker sees it, to which every value that the file wrote, an escaped opener too, is some word. */
function partOf(piece: Piece, index: number): ScriptPart {
  if (typeof piece === "string") return piece.replace(/<\+|\$\{\{/g, "x");
  return piece.fixed ? "x" : { variable: String(index) };
}
