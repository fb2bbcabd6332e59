import { type EventType, type Filter, type PatternFilter, quoted } from "@switchyard/events";
import { closestWord, hintFor, isJsonObject, type Json, type JsonObject, numberFromText } from "@switchyard/values";
import { PatternList, problemsInList } from "./pattern-list.ts";
import type { Path, Problems } from "./problems.ts";
import type { Clause, ListTest, Trigger } from "./trigger.ts";

const REVIEW_EVENT = "pull_request_review";
const NOT_AN_EDIT: Clause = {
  kind: "patterns",
  filter: "types",
  field: "action",
  list: new PatternList(["edited"]),
  inverted: true,
  implied: true,
};

/** The triggers of one entry of `on:`: its own, and one more for each kind of review that it asks for. */
export function parseFilters(type: EventType, written: JsonObject, path: Path, problems: Problems): Trigger[] {
  checkKeys(type, written, path, problems);
  const clauses: Clause[] = [];
  const ref: Extract<Clause, { kind: "ref" }> = { kind: "ref" };
  const reviews: Clause[] = [];
  for (const [key, filter] of Object.entries(type.filters)) {
    const value = Object.hasOwn(written, key) ? written[key] : undefined;
    const at = [...path, key];
    if (value === undefined) clauses.push(...impliedClauses(key, filter));
    else if (filter.test === "at-least") {
      const minimum =
        isJsonObject(value) || Array.isArray(value) ? undefined : numberFromText(String(value).replace(/%$/, ""));
      if (minimum === undefined) problems.error(at, `${key} takes a number, not ${quoted(value)}`);
      else clauses.push({ kind: "at-least", filter: key, field: filter.field, minimum: Number(minimum) });
    } else if (filter.test === "review") {
      if (typeof value !== "boolean") problems.error(at, `${key} takes true or false, not ${quoted(value)}`);
      const list = new PatternList([filter.value]);
      if (value === true) reviews.push({ kind: "patterns", filter: key, field: filter.field, list, inverted: false });
    } else {
      const test = readList(key, filter, value, at, problems);
      if (test && filter.test === "ref") ref[filter.field] = test;
      else if (test) clauses.push({ kind: filter.test === "paths" ? "paths" : "patterns", ...test });
    }
  }
  if (ref.branch || ref.tag) clauses.push(ref);
  const forAnyAction = clauses.filter((clause) => !("field" in clause && clause.field === "action"));
  if (type.name === "push") clauses.push({ kind: "not-deleted" });
  if (type.skippable) clauses.push({ kind: "no-skip-marker" });
  return [
    { event: type.name, hears: type.hears ?? type.name, clauses },
    ...reviews.map((review) => ({
      event: type.name,
      hears: REVIEW_EVENT,
      clauses: [...forAnyAction, NOT_AN_EDIT, review],
    })),
  ];
}

function checkKeys(
  { name, filters, ignoredKeys = {} }: EventType,
  written: JsonObject,
  path: Path,
  problems: Problems,
): void {
  for (const key of Object.keys(written)) {
    const at = [...path, key];
    const opposite = key.replace(/-ignore$/, "");
    if (Object.hasOwn(ignoredKeys, key)) problems.warning(at, `${key} has no effect: ${ignoredKeys[key]}`, true);
    else if (!Object.hasOwn(filters, key)) {
      const hint = hintFor(key, Object.keys(filters)) || "; it takes none";
      problems.error(at, `${name} has no filter ${quoted(key)}${hint}`, true);
    } else if (opposite !== key && Object.hasOwn(written, opposite)) {
      problems.error(at, `${key} cannot stand beside ${opposite}; use "!" patterns in ${opposite}`, true);
    }
  }
}

function impliedClauses(key: string, filter: Filter): Clause[] {
  if (filter.test !== "patterns") return [];
  const { field, implied, impliesOwnName } = filter;
  if (impliesOwnName) return [{ kind: "own-name", filter: key, field }];
  if (!implied) return [];
  return [{ kind: "patterns", filter: key, field, list: new PatternList(implied), inverted: false, implied: true }];
}

type ListFilter = Pick<PatternFilter, "field" | "inverted" | "ignoreCase" | "lastSegment" | "known">;

function readList(key: string, filter: ListFilter, value: Json, path: Path, problems: Problems): ListTest | undefined {
  const errorsBefore = problems.errorCount;
  const pathOf = (index: number | undefined): Path =>
    Array.isArray(value) && index !== undefined ? [...path, index] : path;
  const texts = (Array.isArray(value) ? value : [value]).map((item, index) => {
    if (item === null || Array.isArray(item) || isJsonObject(item)) {
      problems.error(
        pathOf(index),
        `${key} takes a pattern or a list of patterns; quote one that starts with *, ! or [`,
      );
      return "*";
    }
    const text = String(item);
    if (/<\+|\$\{\{/.test(text))
      problems.error(pathOf(index), `${key} cannot hold an expression; use the pipeline's "if"`);
    else if (filter.known) checkKnown(key, filter, text, pathOf(index), problems);
    return text;
  });
  if (problems.errorCount > errorsBefore) return undefined;
  for (const { index, message } of problemsInList(texts)) problems.error(pathOf(index), `${key}: ${message}`);
  if (problems.errorCount > errorsBefore) return undefined;
  return { filter: key, field: filter.field, list: new PatternList(texts, filter), inverted: filter.inverted === true };
}

// Forges add values over time, so only a near miss is an error.
function checkKnown(
  key: string,
  { known = [], ignoreCase }: ListFilter,
  text: string,
  path: Path,
  problems: Problems,
): void {
  const word = (ignoreCase ? text.toLowerCase() : text).replace(/^!/, "");
  if (!/^[\w-]+$/.test(word) || known.includes(word)) return;
  const message = `${key}: unknown value ${quoted(text)}${hintFor(word, known)}`;
  if (closestWord(word, known) === undefined) problems.warning(path, message);
  else problems.error(path, message);
}
