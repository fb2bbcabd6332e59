import { unconverted } from "../hosted/stage.ts";
import { at, embed, member, type Native, quote, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { translateJob } from "./job.ts";
import { type Bound, combine, type Scope } from "./scope.ts";
import { named } from "./steps.ts";

const USE_KEYS = ["name", "requires", "filters", "context", "matrix", "type", "pre-steps", "post-steps"];
const JOB_COST = 200;
/** CircleCI waits for months; this is the longest that a stage may. */
const APPROVAL_PATIENCE = "7d";

/** One run of a job in a workflow. */
interface Use extends Bound {
  job: string;
  name: string;
  /** What `requires` calls all the entries of its matrix. */
  alias: string | undefined;
}

export interface Setting {
  /** Starts the ids of its stages, in a file with several workflows. */
  prefix: string;
  /** Whether the event is one that the workflow runs for. */
  condition: boolean | string;
  /** Whether the pipeline hears tags, for which only the jobs with a filter for them run. */
  hearsTags: boolean;
}

export const hasTagFilter = (workflow: Written): boolean =>
  workflow
    .get("jobs")
    .items()
    .some((item) => named(item)[1].get("filters").has("tags"));

export function translateWorkflow(items: Written[], scope: Scope, setting: Setting): [string, Native][] {
  const uses = items.flatMap((item) => usesOf(item, scope));
  const idOf = ({ name }: Use): string => (setting.prefix + name).replace(/[^\w-]+/g, "-");
  const byName = new Map<string | undefined, Use[]>();
  for (const use of uses) {
    for (const key of new Set([use.name, use.alias ?? use.name])) byName.set(key, [...(byName.get(key) ?? []), use]);
  }
  const requiredBy = (use: Use): Use[] =>
    use.value
      .get("requires")
      .items()
      .flatMap((required) => {
        if (required.isMap) required.warn("the job waits for this one's success, whatever status is written");
        const name = required.isMap ? named(required)[0] : use.scope.text(required);
        return byName.get(name) ?? required.error(`no job of the workflow is named "${name}"`) ?? [];
      });
  const isFiltered = setting.hearsTags || uses.some(({ value }) => value.has("filters"));
  const seen = new Set<string>();
  return uses.map((use) => {
    const { value, job } = use;
    if (seen.has(idOf(use))) value.error(`the workflow has "${use.name}" twice; give each a "name"`);
    seen.add(idOf(use));
    value.get("context").ignore('store its variables as secrets, and name them under "env"');
    const needs = requiredBy(use).map(idOf);
    // Natively, a stage that was skipped holds nothing back.
    const follows = combine(
      needs.map((id) => `${member("needs", id)}.result != 'skipped'`),
      "||",
    );
    const test = combine(
      [setting.condition, filtersOf(use, setting.hearsTags), !isFiltered || needs.length === 0 || follows],
      "&&",
    );
    const head = { needs: unlessEmpty(needs), if: test === true ? undefined : embed(String(test)) };
    if (value.get("type").text() === "approval") {
      return [idOf(use), at(value, { ...head, approval: { with: { timeout: APPROVAL_PATIENCE } } })];
    }
    const called = use.scope.call("jobs", job, value, value, USE_KEYS);
    return [
      idOf(use),
      at(value, { ...head, ...(called ? translateJob(called, use) : { steps: [unconverted(value)] }) }),
    ];
  });
}

function usesOf(item: Written, scope: Scope): Use[] {
  const [job, value] = named(item);
  const matrix = value.get("matrix");
  let entries: [string, Bound][][] = [[]];
  for (const [key, choices] of matrix.get("parameters").entries()) {
    if (!scope.spend(choices, JOB_COST * entries.length * choices.items().length)) return [];
    entries = entries.flatMap((entry) =>
      choices.items().map((choice): [string, Bound][] => [...entry, [key, { value: choice, scope }]]),
    );
  }
  const spelt = (choice: Written): string | undefined => (choice.isMap ? choice.get("name") : choice).text();
  const isExcluded = (entry: [string, Bound][]): boolean =>
    matrix
      .get("exclude")
      .items()
      .some((excluded) => entry.every(([key, { value }]) => spelt(excluded.get(key)) === spelt(value)));
  return entries.flatMap((entry) => {
    if (isExcluded(entry)) return [];
    const own = scope.with("matrix", entry);
    const [given, parts] = [own.text(value.get("name")), entry.map(([, { value }]) => spelt(value))];
    const isTelling = value.get("name").text()?.includes("matrix.");
    const name = [given ?? job, ...(isTelling ? [] : parts)].join("-");
    return {
      job,
      value,
      scope: own,
      name,
      alias: matrix.exists ? (matrix.get("alias").text() ?? (isTelling ? job : (given ?? job))) : undefined,
    };
  });
}

function filtersOf({ value, scope }: Use, hearsTags: boolean): boolean | string {
  const filters = value.get("filters");
  if (typeof filters.value === "string")
    return (
      filters.warn('a filter that is an expression is left out, so the job never runs; write it as its "if"') ?? false
    );
  filters.checkKeys(["branches", "tags"], { unknown: "warning" });
  const passes = (filter: Written, field: string): boolean | string => {
    const tests = (list: Written): string[] =>
      list.items().map((item) => {
        const text = scope.text(item) ?? "";
        const pattern = /^\/(.*)\/$/s.exec(text)?.[1];
        if (pattern && /\(\?<?[=!]/.test(pattern))
          return item.warn("this pattern looks ahead or behind, which RE2 cannot, so it matches nothing") ?? "false";
        return pattern === undefined ? `${field} == ${quote(text)}` : `${field} =~ ${quote(pattern)}`;
      });
    const [only, ignore] = [tests(filter.get("only")), tests(filter.get("ignore"))];
    return combine([only.length === 0 || combine(only, "||"), combine(ignore, "||", true)], "&&");
  };
  const forBranch = passes(filters.get("branches"), "trigger.branch");
  if (!hearsTags) return forBranch;
  const forTag = filters.has("tags") && passes(filters.get("tags"), "trigger.tag");
  return combine([combine(["!trigger.tag", forBranch], "&&"), combine(["trigger.tag", forTag], "&&")], "||");
}
