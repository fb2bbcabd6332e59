import type { Job } from "../dialect.ts";
import type { Native } from "../toolkit/native.ts";
import { at } from "../toolkit/native.ts";
import { Written } from "../toolkit/written.ts";
import type { Filter } from "./when.ts";

const CRON_COMMENT = /^#[ \t]*switchyard-cron:(.*)$/;

/** What each of a dialect's events is in `on`. */
export type EventTable = Record<string, { type: string; actions?: string[]; isTag?: boolean }>;

export const PUSHES = { push: { type: "push" }, tag: { type: "push", isTag: true } } satisfies EventTable;

export const PULL_REQUEST_CHANGES = ["opened", "synchronize", "reopened"];

/** The entries of `on` that let through all that any of the filters might. */
export function triggersOf(filters: Filter[], table: EventTable, job: Job): Native[] {
  const entries = new Map<string, Native>();
  const schedules = schedulesOf(job);
  for (const { events, branches, written } of filters) {
    const heard = events.flatMap((event) => table[event] ?? []);
    for (const type of new Set(heard.map((each) => each.type))) {
      const own = heard.filter((each) => each.type === type);
      const actions = own.flatMap((each) => each.actions ?? []);
      const settings = type === "push" ? pushFilters(own, branches) : {};
      if (type === "pull_request" && branches) settings.branches = branches;
      if (actions.length > 0 && actions.join() !== PULL_REQUEST_CHANGES.join()) settings.types = [...new Set(actions)];
      const entry = Object.keys(settings).length > 0 ? { [type]: settings } : type;
      if (type !== "schedule") entries.set(JSON.stringify(entry), at(written, entry));
      else if (schedules.length > 0) entries.set(type, { schedule: schedules });
      else if (
        written
          .get("event")
          .items()
          .some(({ value }) => value === "cron") ||
        written.has("cron")
      ) {
        const remedy = 'add a line such as "# switchyard-cron: nightly 0 2 * * *"';
        written.get("event").warn(`no cron job is defined, so none starts this; ${remedy}`);
      }
    }
  }
  return [...entries.values()];
}

function pushFilters(heard: EventTable[string][], branches: string[] | undefined): Record<string, string[]> {
  const [hasBranches, hasTags] = [heard.some(({ isTag }) => !isTag), heard.some(({ isTag }) => isTag)];
  if (hasBranches && hasTags && !branches) return {};
  return { ...(hasBranches && { branches: branches ?? ["**"] }), ...(hasTags && { tags: ["**"] }) };
}

/** These systems keep cron jobs in their database. A comment can hold one, and leaves the file valid there. */
function schedulesOf({ files, documents: [{ origin }] }: Job): Native[] {
  return files.flatMap(({ path: file, text }) =>
    text.split(/\r\n?|\n/).flatMap((line, index) => {
      const words = CRON_COMMENT.exec(line.replace(/^\uFEFF/, ""))?.[1]
        ?.trim()
        .split(/\s+/);
      if (!words) return [];
      const comment = new Written(line, { ...origin, file, locate: () => ({ line: index + 1, column: 1 }) });
      if (words.length !== 6 && words.length !== 7)
        return comment.error("a cron job is a name, five cron fields and perhaps a time zone") ?? [];
      return [at(comment, { name: words[0], cron: words.slice(1, 6).join(" "), timezone: words[6] })];
    }),
  );
}
