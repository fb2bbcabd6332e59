import { type Json, numberFromText, stringifyJson, WrittenNumber } from "@switchyard/values";
import { EvaluationError } from "./syntax.ts";

/** A little above the largest body, so that an expression cannot multiply an event's text without bound. */
export const MAX_TEXT_LENGTH = 32 * 1024 * 1024;

export const isNumber = (value: Json): value is number | WrittenNumber =>
  typeof value === "number" || value instanceof WrittenNumber;

export function toText(value: Json): string {
  if (value === null) return "";
  return typeof value === "object" && !isNumber(value) ? stringifyJson(value) : String(value);
}

/** The text "false" counts as false, as in Harness: step outputs are always text. */
export function isTruthy(value: Json): boolean {
  return isNumber(value) ? Number(value) !== 0 : Boolean(value) && value !== "false";
}

/** The number that a value is or spells. Whole numbers stay exact at any length. */
export function toNumber(value: Json): number | bigint | undefined {
  const number = typeof value === "string" ? numberFromText(value.trim()) : isNumber(value) ? value : undefined;
  if (!(number instanceof WrittenNumber)) return number;
  return /^-?\d{16,100}$/.test(number.text) ? BigInt(number.text) : Number(number);
}

export function toInteger(value: Json | undefined, what: string): number {
  const number = Number(toNumber(value ?? null));
  if (!Number.isInteger(number)) throw new EvaluationError(`${what} needs a whole number`);
  return number;
}

export function areEqual(left: Json, right: Json): boolean {
  if (toText(left) === toText(right)) return true;
  // Against text, a number's spelling counts: the version 1.20 is not "1.2".
  const isSpelt = (one: Json, other: Json): boolean => one instanceof WrittenNumber && typeof other === "string";
  if (!(isNumber(left) || isNumber(right)) || isSpelt(left, right) || isSpelt(right, left)) return false;
  const [one, other] = [toNumber(left), toNumber(right)];
  return one !== undefined && other !== undefined && one <= other && one >= other;
}

export function checkLength(length: number): void {
  if (length > MAX_TEXT_LENGTH) throw new EvaluationError("the result would be longer than the limit of 32 MiB");
}

export function joinTexts(texts: string[], separator: string): string {
  checkLength(texts.reduce((sum, text) => sum + text.length + separator.length, 0));
  return texts.join(separator);
}
