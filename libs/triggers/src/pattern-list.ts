import { quoted } from "@switchyard/events";
import { type Pattern, PatternError, patternOf } from "./pattern.ts";

export interface PatternOptions {
  ignoreCase?: boolean;
  /** A pattern without `/` tests only the last segment of the value. */
  lastSegment?: boolean;
}

export const lastSegmentOf = (value: string): string => value.slice(value.lastIndexOf("/") + 1);

/** Patterns in order: the last one that fits a value decides. */
export class PatternList {
  readonly patterns: Pattern[];

  /** Throws `PatternError`. */
  constructor(
    readonly texts: readonly string[],
    readonly options: PatternOptions = {},
  ) {
    this.patterns = texts.map((text) => patternOf(options.ignoreCase ? text.toLowerCase() : text));
  }

  testsLastSegment(pattern: Pattern): boolean {
    return this.options.lastSegment === true && !pattern.text.includes("/");
  }

  matches(written: string): boolean {
    const value = this.options.ignoreCase ? written.toLowerCase() : written;
    const last = this.patterns.findLast((each) =>
      each.fits(this.testsLastSegment(each) ? lastSegmentOf(value) : value),
    );
    return last !== undefined && !last.negated;
  }
}

/** Each problem of a list, with the index of its pattern when it is about one. */
export function problemsInList(texts: readonly string[]): { index?: number; message: string }[] {
  if (texts.length === 0) return [{ message: "an empty list matches nothing; give a pattern or leave the filter out" }];
  const problems: { index?: number; message: string }[] = texts.flatMap((text, index) => {
    try {
      patternOf(text);
      return [];
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      return { index, message: `bad pattern ${quoted(text)}: ${error.message}` };
    }
  });
  if (texts.every((text) => text.startsWith("!"))) {
    problems.push({ message: 'patterns with "!" only take away; put one that matches before them, such as "**"' });
  }
  return problems;
}

export const patternProblems = (patterns: string[]): string[] => problemsInList(patterns).map(({ message }) => message);

/** A list with a problem matches nothing. */
export const matchesPatterns = (patterns: string[], value: string): boolean =>
  problemsInList(patterns).length === 0 && new PatternList(patterns).matches(value);
