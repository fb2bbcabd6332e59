import { type ClauseVerdict, judge } from "./judge.ts";
import type { Subject, Trigger } from "./trigger.ts";

export interface EntryVerdict {
  event: string;
  matched: boolean;
  clauses: ClauseVerdict[];
}

export interface Explanation {
  matched: boolean;
  reason: string;
  /** The entries of `on:` that hear the event's type, clause by clause. */
  entries: EntryVerdict[];
}

const MOST_REASONS = 10;
const ANOTHER_REPOSITORY = 10;
const NOT_LISTENING = 99;

/** Whether an event starts a pipeline, and why. Running this for every pipeline is the plain scan. */
export function explainMatch(pipeline: string, triggers: readonly Trigger[], subject: Subject): Explanation {
  const settled = (matched: boolean, reason: string): Explanation => ({ matched, reason, entries: [] });
  const { manual, tickOf, replay, type } = subject;
  if ((replay?.pipeline ?? pipeline) !== pipeline) return settled(false, `this is a replay to "${replay?.pipeline}"`);
  if (manual?.pipeline === pipeline) return settled(true, "started by hand");
  if (manual) return settled(false, `this is a manual start of "${manual.pipeline}"`);
  if (tickOf !== undefined && tickOf !== pipeline) return settled(false, `this is a tick of "${tickOf}"'s schedule`);

  const entries = triggers
    .filter(({ hears }) => hears === type)
    .map(({ event, clauses }): EntryVerdict => {
      const verdicts = clauses.flatMap((clause) => judge(clause, subject, pipeline) ?? []);
      return { event, matched: verdicts.every(({ passed }) => passed), clauses: verdicts };
    });
  if (entries.length === 0) {
    const heard = [...new Set(triggers.map(({ event }) => event))].join(", ");
    return settled(false, `it does not listen to ${type}: ${heard ? `"on" has ${heard}` : "it only starts by hand"}`);
  }
  const match = entries.find(({ matched }) => matched);
  const reasons = new Set((match ? [match] : entries).map(reasonOf));
  return { matched: match !== undefined, reason: [...reasons].slice(0, MOST_REASONS).join(" | "), entries };
}

/** How far the nearest entry was from matching: 0 for a match. Another repository is further than any other miss. */
export function distanceOf(entries: readonly EntryVerdict[]): number {
  const weightOf = ({ passed, filter }: ClauseVerdict): number =>
    passed ? 0 : filter === "repos" ? ANOTHER_REPOSITORY : 1;
  return entries.reduce(
    (nearest, { clauses }) =>
      Math.min(
        nearest,
        clauses.reduce((sum, clause) => sum + weightOf(clause), 0),
      ),
    NOT_LISTENING,
  );
}

function reasonOf({ event, matched, clauses }: EntryVerdict): string {
  const telling = clauses.filter(({ passed }) => passed === matched).map(({ reason }) => reason);
  return telling.length === 0 ? `it listens to ${event}` : `on ${event}: ${telling.join("; ")}`;
}
