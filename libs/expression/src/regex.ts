import { RE2JS } from "re2js";
import { EvaluationError } from "./syntax.ts";

const MAX_PATTERN_LENGTH = 1000;

/** RE2 runs in linear time, which matters as the text, and even the pattern, can come from an event. */
export function compileRegex(pattern: string): RE2JS {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new EvaluationError(`a regular expression may have at most ${MAX_PATTERN_LENGTH} characters`);
  }
  try {
    return RE2JS.compile(pattern);
  } catch (cause) {
    throw new EvaluationError("not a valid regular expression (RE2: no lookahead or backreferences)", { cause });
  }
}
