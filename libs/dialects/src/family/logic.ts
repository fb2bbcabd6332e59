import { compileGlob } from "@switchyard/expression";
import { quote } from "../toolkit/native.ts";

/** A value that the translation knows, or the native expression that gives it in a run. */
export type Term = string | { expression: string };

/** A condition that the translation could decide, or a native one with the operator that binds it most loosely. */
export type Test = boolean | { text: string; joinedBy?: "&&" | "||" | "==" };

export const expressionOf = (term: Term): string => (typeof term === "string" ? quote(term) : term.expression);

export const call = (name: string, ...terms: Term[]): Test => ({
  text: `${name}(${terms.map(expressionOf).join(", ")})`,
});

export function equals(left: Term, right: Term, operator: "==" | "!=" = "=="): Test {
  if (typeof left === "string" && typeof right === "string") return (left === right) === (operator === "==");
  return { text: `${expressionOf(left)} ${operator} ${expressionOf(right)}`, joinedBy: "==" };
}

export function not(test: Test): Test {
  if (typeof test === "boolean") return !test;
  return { text: test.joinedBy ? `!(${test.text})` : `!${test.text}` };
}

export const all = (...tests: Test[]): Test => joined("&&", tests);

export const any = (tests: Test[]): Test => joined("||", tests);

export const isGlob = (term: Term): boolean => typeof term === "string" && /[*?[{\\]/.test(term);

/** Throws `EvaluationError` for a glob that cannot be compiled. */
export function matches(subject: Term, globs: Term[], hasWildcard: boolean): Test {
  const known = globs.filter((glob) => typeof glob === "string");
  const tests = known.map(compileGlob);
  if (typeof subject === "string" && known.length === globs.length) return tests.some((test) => test(subject));
  if (hasWildcard) return call("glob", subject, ...globs);
  if (globs.length <= 1) return any(globs.map((glob) => equals(subject, glob)));
  return { text: `${expressionOf(subject)} =~ [${globs.map(expressionOf).join(", ")}]`, joinedBy: "==" };
}

/** The value of a native `if`. */
export const conditionOf = (test: Test): string | false | undefined =>
  test === true ? undefined : test === false ? false : test.text;

function joined(operator: "&&" | "||", tests: Test[]): Test {
  const decisive = operator === "||";
  if (tests.includes(decisive)) return decisive;
  const open = new Map(tests.flatMap((test) => (typeof test === "boolean" ? [] : [[test.text, test] as const])));
  if (open.size <= 1) return [...open.values()][0] ?? !decisive;
  const other = decisive ? "&&" : "||";
  const texts = [...open.values()].map(({ text, joinedBy }) => (joinedBy === other ? `(${text})` : text));
  return { text: texts.join(` ${operator} `), joinedBy: operator };
}
