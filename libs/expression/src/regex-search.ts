import { type Matcher, MatcherInput } from "re2js";
import { checkWork, compileRegex } from "./regex.ts";
import { EvaluationError } from "./syntax.ts";

const MAX_WORK_AGAIN = 50_000_000;
/** Any search reads this far past its match. */
const LOOK_AHEAD = 4;
/** Each step of a search for groups copies them all. This many cost as much as the step. */
const GROUPS_PER_STEP = 10;

/** A text that notes how far the engine reads it. */
class WatchedText extends String {
  furthest = 0;
  private readonly found = new Map<string, { from: number; at: number }>();

  constructor(private readonly text: string) {
    super(text);
  }

  override charCodeAt(index: number): number {
    if (index > this.furthest) this.furthest = index;
    return this.text.charCodeAt(index);
  }

  /** Each search first looks for the pattern's literals, which may be far off or absent. */
  override indexOf(literal: string, from = 0): number {
    const last = this.found.get(literal);
    if (last && last.from <= from && (last.at === -1 || last.at >= from)) return last.at;
    const at = this.text.indexOf(literal, from);
    this.found.set(literal, { from, at });
    return at;
  }

  override substring(start: number, end?: number): string {
    return this.text.substring(start, end);
  }
}

/**
 * Gives the matcher at each match. One search is linear, but may read to the text's end before it settles for a short
 * match, as `a*b|a` does in "aaa…". The next reads all that again, so what is read past matches has a limit.
 */
export function* matchesIn(text: string, pattern: string, readsGroups = false): Generator<Matcher> {
  const regex = compileRegex(pattern);
  const weight = readsGroups ? Math.max(1, Math.ceil(regex.groupCount() / GROUPS_PER_STEP)) : 1;
  const parts = regex.programSize() * weight;
  checkWork(text.length, parts);
  const limit = Math.max(text.length, Math.floor(MAX_WORK_AGAIN / parts));
  const watched = new WatchedText(text);
  const matcher = regex.matcher(MatcherInput.utf16(watched));
  for (let readAgain = 0; matcher.find(); watched.furthest = 0) {
    if (readAgain > limit) {
      throw new EvaluationError(
        `this regular expression reads on past its matches, in all for more than its limit of ${limit} characters`,
      );
    }
    readAgain += Math.max(0, watched.furthest - matcher.end() - LOOK_AHEAD);
    yield matcher;
  }
}
