import { isJsonObject, type Json } from "@switchyard/values";
import { areEqual, checkLength, joinTexts, toInteger, toText } from "./coerce.ts";
import type { Callable } from "./functions.ts";
import { regexFor } from "./regex.ts";
import { EvaluationError } from "./syntax.ts";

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
        Array.isArray(whole) ? whole.some((item) => areEqual(item, part)) : toText(whole).includes(toText(part)),
    },
    indexOf: onText(1, 2, (text, part, from = "0") => text.indexOf(part, toInteger(from, "indexOf()"))),
    lastIndexOf: onText(1, 1, (text, part) => text.lastIndexOf(part)),
    charAt: onText(1, 1, (text, index) => text.charAt(toInteger(index, "charAt()"))),
    substring: onText(1, 2, substring),
    replace: onText(2, 2, (text, old, replacement) =>
      joinTexts(old === "" ? ["", ...text, ""] : text.split(old), replacement),
    ),
    replaceAll: onText(2, 2, (text, pattern, replacement) =>
      replace(text, pattern, replacement, Number.POSITIVE_INFINITY),
    ),
    replaceFirst: onText(2, 2, (text, pattern, replacement) => replace(text, pattern, replacement, 1)),
    matches: onText(1, 1, (text, pattern) => regexFor(pattern, text).matches(text)),
    split: onText(1, 2, (text, pattern, limit = "0") =>
      regexFor(pattern, text).split(text, toInteger(limit, "split()")),
    ),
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

function replace(text: string, pattern: string, replacement: string, most: number): string {
  const matcher = regexFor(pattern, text).matcher(text);
  let result = "";
  let copied = 0;
  for (let count = 0; count < most && matcher.find(); count += 1) {
    result += text.slice(copied, matcher.start());
    result += replacement.replace(/\\(.)|\$(\d)/gs, (_, escaped: string | undefined, group: string) => {
      if (escaped !== undefined) return escaped;
      if (Number(group) > matcher.groupCount()) throw new EvaluationError("the replacement names a missing group");
      return matcher.group(Number(group)) ?? "";
    });
    copied = matcher.end();
    checkLength(result.length);
  }
  return result + text.slice(copied);
}
