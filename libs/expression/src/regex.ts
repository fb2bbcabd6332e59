import { RE2JS } from "re2js";
import { EvaluationError } from "./syntax.ts";

const MAX_PATTERN_LENGTH = 1000;
const MAX_EXPANDED_LENGTH = 10_000;
export const MAX_WORK = 200_000_000;
const PIECE = /\\Q.*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?|\{(\d+)(?:,(\d*))?\}|./gs;

/** RE2 runs in linear time, which matters as the text, and even the pattern, can come from an event. */
export function compileRegex(pattern: string): RE2JS {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new EvaluationError(`a regular expression may have at most ${MAX_PATTERN_LENGTH} characters`);
  }
  if (pattern.includes("{") && expandedLength(pattern) > MAX_EXPANDED_LENGTH) {
    throw new EvaluationError(
      `with its repeats written out, a regular expression may have at most ${MAX_EXPANDED_LENGTH} parts`,
    );
  }
  try {
    return RE2JS.compile(pattern);
  } catch (cause) {
    throw new EvaluationError("not a valid regular expression (RE2: no lookahead or backreferences)", { cause });
  }
}

/** Linear time is still the text's length times the pattern's. */
export function checkWork(length: number, parts: number): void {
  const longest = Math.floor(MAX_WORK / Math.max(1, parts));
  if (length <= longest) return;
  throw new EvaluationError(`the text is too long for this regular expression, whose limit is ${longest} characters`);
}

export function matchesWhole(text: string, pattern: string): boolean {
  const regex = compileRegex(pattern);
  checkWork(text.length, regex.programSize());
  return regex.matches(text);
}

/** RE2 writes `{n}` out as it compiles, so a short pattern can take seconds and hundreds of megabytes. */
function expandedLength(pattern: string): number {
  const groupStarts: number[] = [];
  let [total, last] = [0, 0];
  for (const [piece, least, most] of pattern.matchAll(PIECE)) {
    if (piece === "(") groupStarts.push(total);
    if (least === undefined) {
      total += piece.startsWith("\\Q") ? piece.length : 1;
      last = piece === ")" ? total - (groupStarts.pop() ?? 0) : 1;
    } else total += last * (Math.min(MAX_EXPANDED_LENGTH, Math.max(1, Number(most || least))) - 1);
  }
  return total;
}
