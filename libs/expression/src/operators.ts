import { type Json, numberFromText } from "@switchyard/values";
import { equalTo, isNumber, joinTexts, toNumber, toText } from "./coerce.ts";
import { matchesWhole } from "./regex.ts";
import { EvaluationError } from "./syntax.ts";

type Operation = (left: Json, right: Json) => Json;
type Test = (left: Json, right: Json) => boolean;

const negated =
  (test: Test): Test =>
  (left, right) =>
    !test(left, right);

const areEqual: Test = (left, right) => equalTo(left)(right);
const matches: Test = (left, right) =>
  Array.isArray(right) ? right.some(equalTo(left)) : matchesWhole(toText(left), toText(right));
const startsWith: Test = (left, right) => toText(left).startsWith(toText(right));
const endsWith: Test = (left, right) => toText(left).endsWith(toText(right));

const isLess: Test = (left, right) => {
  const [one, other] = [toNumber(left), toNumber(right)];
  if (one !== undefined && other !== undefined) return one < other;
  if (typeof left === "string" && typeof right === "string") return left < right;
  throw new EvaluationError("only two numbers or two texts can be compared by order");
};

/** An absent value is neither more nor less than anything. */
const ordering =
  (test: Test): Test =>
  (left, right) =>
    left !== null && right !== null && test(left, right);

const arithmetic =
  (calculate: (left: number, right: number) => number): Operation =>
  (left, right) => {
    const result = calculate(Number(toNumber(left)), Number(toNumber(right)));
    if (!Number.isFinite(result)) throw new EvaluationError("arithmetic needs two numbers, and no division by zero");
    return result;
  };

const add: Operation = (left, right) => {
  if (!isNumber(left) || !isNumber(right)) return joinTexts([toText(left), toText(right)], "");
  const areWhole = [left, right].every((number) => /^-?\d{1,100}$/.test(String(number)));
  if (areWhole) return numberFromText(String(BigInt(String(left)) + BigInt(String(right)))) ?? null;
  return arithmetic((one, other) => one + other)(left, right);
};

export const TESTS: Record<string, Test> = {
  "==": areEqual,
  "!=": negated(areEqual),
  "=~": matches,
  "!~": negated(matches),
  "=^": startsWith,
  "!^": negated(startsWith),
  "=$": endsWith,
  "!$": negated(endsWith),
  "<": ordering(isLess),
  ">": ordering((left, right) => isLess(right, left)),
  "<=": ordering((left, right) => !isLess(right, left)),
  ">=": ordering(negated(isLess)),
};

export const OPERATORS: Record<string, Operation> = {
  ...TESTS,
  "+": add,
  "-": arithmetic((left, right) => left - right),
  "*": arithmetic((left, right) => left * right),
  "/": arithmetic((left, right) => left / right),
  "%": arithmetic((left, right) => left % right),
};
