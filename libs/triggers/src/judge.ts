import { quoted } from "@switchyard/events";
import type { Json } from "@switchyard/values";
import { bypassesPaths, type Clause, type ListTest, type Subject, textsOf } from "./trigger.ts";

const SKIP_MARKER = /\[(?:skip ci|ci skip|no ci|skip actions|actions skip)\]/i;
const SKIP_TRAILER = /\n(skip-checks: ?true)$/i;
const MOST_SHOWN = 5;

export interface ClauseVerdict {
  filter: string;
  wanted: string;
  /** Absent when the event lacks the field. */
  saw?: string;
  passed: boolean;
  /** The three above as one phrase. */
  reason: string;
}

function shown(values: readonly Json[]): string {
  const more = values.length > MOST_SHOWN ? ` and ${values.length - MOST_SHOWN} more` : "";
  return values.slice(0, MOST_SHOWN).map(quoted).join(", ") + more;
}

const wantedBy = ({ list, inverted }: ListTest): string => `${inverted ? "anything but " : ""}${shown(list.texts)}`;

function compared(filter: string, field: string, wanted: string, saw: string, passed: boolean): ClauseVerdict {
  const reason = saw
    ? `${filter} wants ${wanted}, ${passed ? "and" : "but"} ${field} is ${saw}`
    : `${filter} wants ${wanted}, but the event has no ${field}`;
  return { filter, wanted, ...(saw && { saw }), passed, reason };
}

function judgeList(test: ListTest, values: string[]): ClauseVerdict {
  const hit = values.find((value) => test.list.matches(value) !== test.inverted);
  const saw = shown(hit === undefined ? values : [hit]);
  return compared(test.filter, test.field, wantedBy(test), saw, hit !== undefined);
}

function judgePaths(test: ListTest, subject: Subject): ClauseVerdict {
  const { filter } = test;
  const wanted = wantedBy(test);
  if (bypassesPaths(subject)) {
    const why = subject.trigger.tag === undefined ? "the changed files are not known" : "it does not apply to a tag";
    return { filter, wanted, passed: true, reason: `${filter} is passed over: ${why}` };
  }
  const files = textsOf(subject, test.field);
  if (files.length > 0) return judgeList(test, files);
  return { filter, wanted, saw: "no files", passed: false, reason: `${filter} wants ${wanted}, but no file changed` };
}

function judgeRef({ branch, tag }: Extract<Clause, { kind: "ref" }>, subject: Subject): ClauseVerdict | undefined {
  const kind = subject.trigger.tag === undefined ? "branch" : "tag";
  const [test, other] = kind === "tag" ? [tag, branch] : [branch, tag];
  const values = textsOf(subject, kind);
  if (test) return judgeList(test, values);
  if (!other) return undefined;
  const verdict = judgeList(other, []);
  return values.length === 0
    ? verdict
    : { ...verdict, reason: `${verdict.reason}: it is for ${kind} ${shown(values)}` };
}

const objection = (filter: string, wanted: string, saw: string, reason: string): ClauseVerdict => ({
  filter,
  wanted,
  saw,
  passed: false,
  reason,
});

/** `undefined` when the pipeline did not write the clause and it has nothing against the event. */
export function judge(clause: Clause, subject: Subject, pipeline: string): ClauseVerdict | undefined {
  switch (clause.kind) {
    case "patterns": {
      const values = textsOf(subject, clause.field);
      if (!clause.implied) return judgeList(clause, values);
      const verdict = judgeList({ ...clause, filter: `${clause.filter} (by default)` }, values);
      return values.length === 0 || verdict.passed ? undefined : verdict;
    }
    case "paths":
      return judgePaths(clause, subject);
    case "ref":
      return judgeRef(clause, subject);
    case "at-least": {
      const [saw = ""] = textsOf(subject, clause.field);
      const passed = saw !== "" && Number(saw) >= clause.minimum;
      return compared(clause.filter, clause.field, `at least ${clause.minimum}`, saw.slice(0, 60), passed);
    }
    case "own-name": {
      if (!subject.derived) return undefined;
      const names = textsOf(subject, clause.field);
      const passed = names.some((name) => name.toLowerCase() === pipeline.toLowerCase());
      return compared(`${clause.filter} (by default)`, clause.field, quoted(pipeline), shown(names), passed);
    }
    case "not-deleted":
      if (subject.trigger.deleted !== true) return undefined;
      return objection("deleted", "false", "true", 'the ref was deleted, which only "delete" hears');
    case "not-missed":
      if (subject.trigger.missed !== true) return undefined;
      return objection("missed", "false", "true", "the tick was missed, and found after the catch-up window");
    case "no-skip-marker": {
      const [message = ""] = textsOf(subject, "commitMessage");
      const marker = SKIP_MARKER.exec(message)?.[0] ?? SKIP_TRAILER.exec(message.trimEnd())?.[1];
      if (marker === undefined) return undefined;
      return objection("skip marker", "none", marker, `the commit message says ${marker}`);
    }
  }
}
