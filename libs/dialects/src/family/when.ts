import { EvaluationError } from "@switchyard/expression";
import type { Written } from "../toolkit/written.ts";
import { all, any, call, equals, isGlob, matches, not, type Term, type Test } from "./logic.ts";
import type { Scope } from "./scope.ts";

const FILES: Term = { expression: "trigger.changedFiles" };
const PATH_KEYS = ["include", "exclude", "ignore_message", "on_empty"];

export type Status = "success" | "failure";

/** One alternative of a `when` or `trigger`. */
export interface Filter {
  written: Written;
  test: Test;
  /** The dialect's names of the events that it can hold for. */
  events: string[];
  /** Patterns that the branch must match, where `on` can say so. */
  branches?: string[];
  /** Its events and branches are all that it tests. */
  isPlain: boolean;
  statuses: Status[];
}

/** The two sides of a filter, which is one pattern, a list, or a map with `include` and `exclude`. */
function sidesOf(written: Written, keys = ["include", "exclude"]): { include: Written[]; exclude: Written[] } {
  if (!written.isMap) return { include: written.items(), exclude: [] };
  written.checkKeys(keys);
  return { include: written.get("include").items(), exclude: written.get("exclude").items() };
}

/** `passes` gives the test for some patterns. */
function guarded(written: Written, passes: () => Test): Test {
  try {
    return passes();
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    written.error(`"${written.key}" holds a pattern that is too long, or whose brackets are wrong`);
    return true;
  }
}

export function listTest(subject: Term, written: Written, scope: Scope): Test {
  const { include, exclude } = sidesOf(written);
  const among = (patterns: Written[]): Test => {
    const terms = patterns.map((pattern) => scope.term(pattern));
    // Only a wildcard that the file wrote counts; text of the event is compared as it is.
    const isWild = (term: Term, index: number): boolean =>
      isGlob(term) || /^matrix\b/.test(Object(term).expression) || /\*/.test(patterns[index]?.text() ?? "");
    return guarded(written, () => matches(subject, terms, terms.some(isWild)));
  };
  return all(include.length === 0 || among(include), exclude.length === 0 || not(among(exclude)));
}

/** The choices that a filter lets through. */
export function chosen<T extends string>(written: Written, choices: readonly T[], scope: Scope): T[] {
  const { include, exclude } = sidesOf(written);
  const [wanted, unwanted] = [include, exclude].map((side) => side.map((item) => scope.fixed(item).oneOf(choices)));
  return choices.filter((choice) => (include.length === 0 || wanted?.includes(choice)) && !unwanted?.includes(choice));
}

export const statusesOf = (written: Written, scope: Scope): Status[] =>
  written.exists ? chosen(written, ["success", "failure"], scope) : ["success"];

export function eventTest(event: Term, events: string[], known: readonly string[]): Test {
  const others = known.filter((each) => !events.includes(each));
  if (others.length <= 1) return all(...others.map((other) => equals(event, other, "!=")));
  return matches(event, events, false);
}

/** Patterns that mean the same in `on`. */
export function plainPatterns(written: Written): string[] | undefined {
  const patterns = written.items().map(({ value }) => value);
  const isPlain = (pattern: unknown): pattern is string =>
    typeof pattern === "string" && /^[\w./*-]{1,200}$/.test(pattern) && !pattern.includes("**");
  return patterns.length > 0 && patterns.every(isPlain) ? patterns : undefined;
}

/** An event whose files cannot be had passes, as it does for `paths`. */
export function pathTest(written: Written, message: Term, scope: Scope): Test {
  if (!written.exists) return true;
  const { include, exclude } = sidesOf(written, PATH_KEYS);
  const files = (name: string, patterns: Written[]): Test => {
    const globs = patterns.map((pattern) => scope.term(pattern));
    return guarded(written, () => matches(FILES, globs, true) && call(name, FILES, ...globs));
  };
  const touched = all(
    include.length === 0 || files("glob", include),
    exclude.length === 0 || not(files("globAll", exclude)),
  );
  const marker = scope.term(written.get("ignore_message"));
  const passesEmpty = scope.fixed(written.get("on_empty")).flag() ?? true;
  const hasFiles: Test = { text: "trigger.changedFiles.length" };
  return any([
    marker !== "" && call("contains", message, marker),
    passesEmpty ? not(hasFiles) : { text: "trigger.changedFiles == null", joinedBy: "==" },
    all(passesEmpty || hasFiles, touched),
  ]);
}

/** The `if` of a step. `inRecovery` is for a workflow that may start after another has failed, which is not its own failure. */
export function stepTest(filters: Filter[], inRecovery: boolean): Test {
  if (filters.length === 0) return true;
  if (!filters.some(({ statuses }) => statuses.includes("failure"))) return any(filters.map(({ test }) => test));
  const failed: Test = inRecovery ? call("contains", { expression: "steps.*.conclusion" }, "failure") : call("failure");
  const status = ({ statuses }: Filter): Test => {
    if (statuses.length !== 1) return statuses.length > 0 && call("always");
    if (statuses[0] === "failure") return all(!inRecovery || call("always"), failed);
    return inRecovery ? not(failed) : call("success");
  };
  return any(filters.map((filter) => all(status(filter), filter.test)));
}
