import { isJsonObject, type Json, numberFromText, stringifyJson, WrittenNumber } from "@switchyard/values";
import { EvaluationError } from "./syntax.ts";

/** A little above the largest body, so that an expression cannot multiply an event's text without bound. */
export const MAX_TEXT_LENGTH = 32 * 1024 * 1024;

export const isNumber = (value: Json): value is number | WrittenNumber =>
  typeof value === "number" || value instanceof WrittenNumber;

export function toText(value: Json): string {
  if (value === null) return "";
  return typeof value === "object" && !isNumber(value) ? toJsonText(value) : String(value);
}

export function toJsonText(value: Json, indent = 0): string {
  // First a count that is never too high, as a list can hold one large value many times.
  let least = 0;
  const count = (part: Json, depth: number): void => {
    least +=
      depth * indent + (typeof part === "string" ? part.length : part instanceof WrittenNumber ? part.text.length : 1);
    checkLength(least);
    if (Array.isArray(part)) for (const item of part) count(item, depth + 1);
    else if (isJsonObject(part)) {
      for (const key in part) {
        least += key.length;
        count(part[key] ?? null, depth + 1);
      }
    }
  };
  count(value, 0);
  const text = stringifyJson(value, indent);
  checkLength(text.length);
  return text;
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

/** A test that converts `left` once, however many values it is held against. */
export function equalTo(left: Json): (right: Json) => boolean {
  const text = toText(left);
  let number: { value: ReturnType<typeof toNumber> } | undefined;
  return (right) => {
    if (text === toText(right)) return true;
    if (!(isNumber(left) || isNumber(right)) || isSpelt(left, right) || isSpelt(right, left)) return false;
    number ??= { value: toNumber(left) };
    const [one, other] = [number.value, toNumber(right)];
    return one !== undefined && other !== undefined && one <= other && one >= other;
  };
}

/** Against text, a number's spelling counts: the version 1.20 is not "1.2". */
const isSpelt = (one: Json, other: Json): boolean => one instanceof WrittenNumber && typeof other === "string";

export function checkLength(length: number): void {
  if (length > MAX_TEXT_LENGTH) throw new EvaluationError("the result would be longer than the limit of 32 MiB");
}

export function joinTexts(texts: string[], separator: string): string {
  checkLength(texts.reduce((sum, text) => sum + text.length + separator.length, 0));
  return texts.join(separator);
}
