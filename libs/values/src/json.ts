import { randomUUID } from "node:crypto";

/** A number that JavaScript would print differently from how it was written, such as `1.20` or a 19-digit id. */
export class WrittenNumber {
  constructor(readonly text: string) {}

  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    if (!marking.isOn) return this.text;
    marking.isUsed = true;
    return NUMBER_MARK + this.text;
  }
}

export type Json = null | boolean | number | string | WrittenNumber | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export class JsonError extends Error {}

export const DEFAULT_JSON_DEPTH = 128;

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
// Node 20 shows a reviver no source text, so such numbers pass through JSON as strings with this unguessable prefix.
const NUMBER_MARK = `number-${randomUUID()}:`;
const MARKED_NUMBER = new RegExp(`"${NUMBER_MARK}([^"]*)"`, "g");

/** On only inside `stringifyJson`. A replacer function would do the same, at three times the cost. */
const marking = { isOn: false, isUsed: false };
/** Finds every number in a list or map that could lose its spelling, and some text that only looks like one. */
const MAY_BE_WRITTEN = /[:,[]\s*(?:-0|-?\d+[.eE]|-?\d{16})/;
/** Up to here, nesting costs too little to be worth refusing before the text is parsed. */
const SMALL_TEXT = 64 * 1024;
/** A value takes tens of bytes however short its text, so a large text of tiny ones would fill the memory. */
const VALUES_IN_ANY_TEXT = 1_000_000;
const CHARACTERS_PER_VALUE = 16;
const EXTRA_FOR_WRITTEN = 3;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof WrittenNumber);
}

/** The number that `text` spells in JSON's grammar, keeping that spelling. */
export function numberFromText(text: string): number | WrittenNumber | undefined {
  if (!JSON_NUMBER.test(text)) return undefined;
  return String(Number(text)) === text ? Number(text) : new WrittenNumber(text);
}

/** Like `JSON.parse`, but bounded in depth, and numbers keep their written text. Throws `JsonError`. */
export function parseJson(text: string, maxDepth: number = DEFAULT_JSON_DEPTH): Json {
  const isSimple = text.length <= SMALL_TEXT && !MAY_BE_WRITTEN.test(text);
  const simple = isSimple ? parsePlain(text, maxDepth) : undefined;
  if (typeof simple === "object") return simple;
  const marked = markWrittenNumbers(text, maxDepth);
  try {
    // The original goes first even when marked, so that an error's position is the user's.
    const plain: Json = JSON.parse(text);
    return marked === undefined ? plain : JSON.parse(marked, reviveWrittenNumber);
  } catch (error) {
    throw new JsonError(`not valid JSON: ${error instanceof Error ? error.message : error}`, { cause: error });
  }
}

/** Like `parseJson` but quicker, for a caller that reads only ids and counts: `1.0` and `1e2` may lose their spelling. */
export function parseJsonOfIds(text: string, maxDepth: number = DEFAULT_JSON_DEPTH): Json {
  const simple = text.length <= SMALL_TEXT ? parsePlain(text, maxDepth) : undefined;
  return simple ?? parseJson(text, maxDepth);
}

/** Like `JSON.stringify`, but a `WrittenNumber` is written as the number it was. */
export function stringifyJson(value: unknown, indent?: number): string {
  Object.assign(marking, { isOn: true, isUsed: false });
  try {
    const text = JSON.stringify(value, undefined, indent);
    return marking.isUsed ? text.replace(MARKED_NUMBER, "$1") : text;
  } finally {
    marking.isOn = false;
  }
}

/** `undefined` for a text that needs the careful way: for its numbers, or to name its fault. */
function parsePlain(text: string, maxDepth: number): Json | undefined {
  try {
    const value: Json = JSON.parse(text);
    return isPlain(value, maxDepth) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Whether it is no deeper than this, and has only whole numbers that are exact. */
function isPlain(value: Json | undefined, depth: number): boolean {
  if (typeof value === "number") return Number.isSafeInteger(value);
  if (typeof value !== "object" || value === null) return true;
  if (depth < 1) return false;
  if (Array.isArray(value)) return value.every((item) => isPlain(item, depth - 1));
  const map = value as JsonObject;
  for (const key in map) if (typeof map[key] !== "string" && !isPlain(map[key], depth - 1)) return false;
  return true;
}

function reviveWrittenNumber(_key: string, value: unknown): unknown {
  const isMarked = typeof value === "string" && value.startsWith(NUMBER_MARK);
  return isMarked ? new WrittenNumber(value.slice(NUMBER_MARK.length)) : value;
}

function markWrittenNumbers(text: string, maxDepth: number): string | undefined {
  const token = /["[\]{}]|-?\d[\d.eE+-]*/g;
  let marked = "";
  let copied = 0;
  let depth = 0;
  const mostValues = Math.max(VALUES_IN_ANY_TEXT, Math.floor(text.length / CHARACTERS_PER_VALUE));
  // Text that was accepted before is read with no limit.
  let room = maxDepth === Number.POSITIVE_INFINITY ? maxDepth : mostValues;
  for (let found = token.exec(text); found; found = token.exec(text)) {
    const [word] = found;
    if (word !== "]" && word !== "}" && --room < 0)
      throw new JsonError(`JSON has more than the limit of ${mostValues} keys and values for its size`);
    if (word === '"') token.lastIndex = endOfString(text, token.lastIndex);
    else if (word === "]" || word === "}") depth -= 1;
    else if (word === "[" || word === "{") {
      depth += 1;
      if (depth > maxDepth) throw new JsonError(`JSON is nested deeper than the limit of ${maxDepth} levels`);
    } else if (String(Number(word)) !== word) {
      room -= EXTRA_FOR_WRITTEN;
      marked += `${text.slice(copied, found.index)}"${NUMBER_MARK}${word}"`;
      copied = token.lastIndex;
    }
  }
  return copied === 0 ? undefined : marked + text.slice(copied);
}

function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start); quote !== -1; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - 1 - backslashes] === "\\") backslashes += 1;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return text.length;
}
