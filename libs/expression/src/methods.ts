import { isJsonObject, type Json } from "@switchyard/values";
import { equalTo, joinTexts, toInteger, toText } from "./coerce.ts";
import type { Callable } from "./functions.ts";
import { matchesWhole } from "./regex.ts";
import { replaceMatches, replaceText, split } from "./replace.ts";
import { EvaluationError } from "./syntax.ts";
import { indexIn, lastIndexIn } from "./text-search.ts";

/** A method whose receiver and arguments are all text. */
const onText = (least: number, most: number, apply: (...texts: string[]) => Json): Callable => ({
  arity: [least, most],
  apply: (...args) => apply(...args.map(toText)),
});

const size: Callable = { arity: [0, 0], apply: sizeOf };

/** Java's string methods, by its rules. The receiver is the first argument of `apply`; an absent one is empty text. */
export const METHODS = new Map<string, Callable>(
  Object.entries({
    toLowerCase: onText(0, 0, (text) => text.toLowerCase()),
    toUpperCase: onText(0, 0, (text) => text.toUpperCase()),
    toString: onText(0, 0, (text) => text),
    trim: onText(0, 0, (text) => text.trim()),
    strip: onText(0, 0, (text) => text.trim()),
    isBlank: onText(0, 0, (text) => text.trim() === ""),
    isEmpty: { arity: [0, 0], apply: (value) => sizeOf(value) === 0 },
    length: size,
    size,
    concat: onText(1, 1, (text, more) => joinTexts([text, more], "")),
    equals: onText(1, 1, (text, other) => text === other),
    equalsIgnoreCase: onText(1, 1, (text, other) => text.toLowerCase() === other.toLowerCase()),
    startsWith: onText(1, 1, (text, start) => text.startsWith(start)),
    endsWith: onText(1, 1, (text, end) => text.endsWith(end)),
    contains: {
      arity: [1, 1],
      apply: (whole, part) =>
        Array.isArray(whole) ? whole.some(equalTo(part)) : indexIn(toText(whole), toText(part)) >= 0,
    },
    indexOf: onText(1, 2, (text, part, from = "0") => indexIn(text, part, toInteger(from, "indexOf()"))),
    lastIndexOf: onText(1, 1, lastIndexIn),
    charAt: onText(1, 1, (text, index) => text.charAt(toInteger(index, "charAt()"))),
    substring: onText(1, 2, substring),
    replace: onText(2, 2, replaceText),
    replaceAll: onText(2, 2, (text, pattern, replacement) =>
      replaceMatches(text, pattern, replacement, Number.POSITIVE_INFINITY),
    ),
    replaceFirst: onText(2, 2, (text, pattern, replacement) => replaceMatches(text, pattern, replacement, 1)),
    matches: onText(1, 1, matchesWhole),
    split: onText(1, 2, (text, pattern, limit = "0") => split(text, pattern, toInteger(limit, "split()"))),
  } satisfies Record<string, Callable>),
);

function sizeOf(value: Json): number {
  if (Array.isArray(value)) return value.length;
  return isJsonObject(value) ? Object.keys(value).length : toText(value).length;
}

/** Unlike Java's, an end past the text is cut to it, so that `substring(0, 7)` suits a short or absent value. */
function substring(text: string, from: string, to: string = String(text.length)): string {
  const [start, end] = [toInteger(from, "substring()"), toInteger(to, "substring()")];
  if (start < 0 || end < 0) throw new EvaluationError("substring() was given a negative position");
  return text.slice(start, end);
}
