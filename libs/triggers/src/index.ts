export { distanceOf, type EntryVerdict, type Explanation, explainMatch } from "./explain.ts";
export { onJsonSchema } from "./json-schema.ts";
export type { ClauseVerdict } from "./judge.ts";
export { type Match, MatchIndex } from "./match-index.ts";
export { parseOn, storedTriggers } from "./parse-on.ts";
export { matchesPatterns, patternProblems } from "./pattern-list.ts";
export type { OnProblem } from "./problems.ts";
export type { Schedule } from "./schedule.ts";
export { addresseeOf, type Subject, type Trigger } from "./trigger.ts";
