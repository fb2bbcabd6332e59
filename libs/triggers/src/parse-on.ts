import { BUILT_IN_EVENTS, type Catalogue, quoted } from "@switchyard/events";
import { hintFor, isJsonObject, type Json, parseJson } from "@switchyard/values";
import { parseFilters } from "./parse-filters.ts";
import { type OnProblem, type Path, Problems } from "./problems.ts";
import { Schedule, ScheduleError } from "./schedule.ts";
import type { Trigger } from "./trigger.ts";

const SCHEDULE_KEYS = ["cron", "timezone", "name"];

/** Reads a name, a list or a map. An entry with an error gives no trigger, so a slip never widens a filter. */
export function parseOn(
  value: Json,
  catalogue: Catalogue = BUILT_IN_EVENTS,
): { triggers: Trigger[]; problems: OnProblem[] } {
  const problems = new Problems();

  const entry = (name: string, filters: Json, path: Path, isKey: boolean): Trigger[] => {
    const type = catalogue.get(name);
    const errorsBefore = problems.errorCount;
    let triggers: Trigger[] = [];
    if (!type) problems.error(path, `unknown event ${quoted(name)}${hintFor(name, catalogue.keys())}`, isKey);
    else if (name === "schedule") triggers = parseSchedules(filters, path, problems);
    else if (filters === null || isJsonObject(filters)) triggers = parseFilters(type, filters ?? {}, path, problems);
    else problems.error(path, `${name} takes a map of filters${hintFor("", Object.keys(type.filters))}`);
    return problems.errorCount === errorsBefore ? triggers : [];
  };
  const item = (each: Json, path: Path): Trigger[] => {
    if (typeof each === "string") return entry(each, null, path, false);
    if (isJsonObject(each))
      return Object.entries(each).flatMap(([name, inner]) => entry(name, inner, [...path, name], true));
    return (
      problems.error(path, `expected the name of an event, or a map of events to filters, not ${quoted(each)}`) ?? []
    );
  };

  const items = Array.isArray(value) ? value : [value ?? {}];
  const triggers = items.flatMap((each, index) => item(each, Array.isArray(value) ? [index] : []));
  if (triggers.length === 0 && problems.errorCount === 0) {
    problems.warning([], '"on" names no event, so the pipeline only starts by hand');
  }
  return { triggers, problems: problems.all };
}

/** The triggers of a stored pipeline, from its `on:` as JSON text. */
export const storedTriggers = (on: string | undefined, catalogue: Catalogue = BUILT_IN_EVENTS): Trigger[] =>
  on === undefined ? [] : parseOn(parseJson(on), catalogue).triggers;

function parseSchedules(value: Json, path: Path, problems: Problems): Trigger[] {
  const trigger: Trigger = { event: "schedule", hears: "schedule", clauses: [{ kind: "not-missed" }] };
  if (value === null) {
    problems.warning(path, 'schedule has no "cron", so it never fires by itself');
    return [trigger];
  }
  return (Array.isArray(value) ? value : [value]).flatMap((each, index) => {
    const schedules = readSchedules(each, Array.isArray(value) ? [...path, index] : path, problems);
    return schedules.map((schedule) => ({ ...trigger, schedule }));
  });
}

function readSchedules(value: Json, path: Path, problems: Problems): Schedule[] {
  const written = isJsonObject(value) ? value : { cron: value };
  const pathOf = (key: string): Path => (isJsonObject(value) && key in value ? [...path, key] : path);
  for (const key of Object.keys(written).filter((each) => !SCHEDULE_KEYS.includes(each))) {
    problems.error(pathOf(key), `schedule has no key ${quoted(key)}${hintFor(key, SCHEDULE_KEYS)}`, true);
  }
  const optionalText = (key: string): string | undefined => {
    const text = written[key];
    return text === undefined || typeof text === "string" ? text : problems.error(pathOf(key), `${key} takes text`);
  };
  const [timezone, name] = [optionalText("timezone"), optionalText("name")];
  return (Array.isArray(written.cron) ? written.cron : [written.cron]).flatMap((cron) => {
    if (typeof cron !== "string")
      return problems.error(pathOf("cron"), 'schedule needs a cron such as "0 9 * * MON"') ?? [];
    try {
      return new Schedule(cron, timezone, name);
    } catch (error) {
      if (!(error instanceof ScheduleError)) throw error;
      return problems.error(pathOf(error.key), error.message) ?? [];
    }
  });
}
