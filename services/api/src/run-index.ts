import type { RunStatus, RunSummary } from "@switchyard/bus";
import type { Page, PageQuery } from "./paging.ts";

export interface RunFilter {
  pipeline?: string;
  event?: string;
  status?: RunStatus;
}

interface Entry extends Required<RunFilter> {
  id: string;
  /** Sorts by age, and is the cursor. */
  order: string;
}

const FIELDS = ["pipeline", "event", "status"] as const;
const ALL = "all";

/** Run ids by age, in one sorted list for each value of each filter, so that a page costs the same at any size. */
export class RunIndex {
  private readonly entries = new Map<string, Entry>();
  private readonly lists = new Map<string, Entry[]>();

  set({ id, pipeline, eventId, status, createdAt, number }: RunSummary): void {
    if (this.entries.get(id)?.status === status) return;
    this.delete(id);
    const order = [createdAt, number, id].map((part) => String(part).padStart(14, "0")).join("-");
    const entry = { id, order, pipeline, event: eventId, status };
    this.entries.set(id, entry);
    for (const name of listNames(entry)) {
      const list = this.lists.get(name);
      if (list) list.splice(countBefore(list, order), 0, entry);
      else this.lists.set(name, [entry]);
    }
  }

  delete(id: string): void {
    const entry = this.entries.get(id);
    if (!entry) return;
    this.entries.delete(id);
    for (const name of listNames(entry)) {
      const list = this.lists.get(name) ?? [];
      list.splice(countBefore(list, entry.order), 1);
      if (list.length === 0) this.lists.delete(name);
    }
  }

  oldest(): string | undefined {
    return this.lists.get(ALL)?.[0]?.id;
  }

  page(filter: RunFilter, { limit, cursor }: PageQuery): Page<string> {
    const candidates = listNames(filter).map((name) => this.lists.get(name) ?? []);
    const list = candidates.reduce((shortest, each) => (each.length < shortest.length ? each : shortest));
    const found: Entry[] = [];
    for (let at = (cursor ? countBefore(list, cursor) : list.length) - 1; at >= 0 && found.length <= limit; at--) {
      const entry = list[at];
      if (entry && FIELDS.every((field) => !filter[field] || filter[field] === entry[field])) found.push(entry);
    }
    const next = found.length > limit ? (found[limit - 1]?.order ?? null) : null;
    return { items: found.slice(0, limit).map(({ id }) => id), next };
  }
}

const listNames = (values: RunFilter): string[] => [
  ALL,
  ...FIELDS.flatMap((field) => (values[field] ? `${field}=${values[field]}` : [])),
];

function countBefore(list: Entry[], order: string): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((list[middle]?.order ?? "") < order) low = middle + 1;
    else high = middle;
  }
  return low;
}
