import type { RunStatus, RunSummary } from "@switchyard/bus";
import type { Page, PageQuery } from "./paging.ts";

export interface RunFilter {
  pipeline?: string | undefined;
  event?: string | undefined;
  status?: RunStatus | undefined;
}

type Position = Pick<RunSummary, "createdAt" | "number" | "id">;

const ALL = "all";

/** Run summaries by age, in one sorted list for each filter, so that a page costs the same at any size. */
export class RunIndex {
  private readonly entries = new Map<string, RunSummary>();
  private readonly lists = new Map<string, RunSummary[]>();

  set(summary: RunSummary): void {
    const known = this.entries.get(summary.id);
    if (!known) {
      this.entries.set(summary.id, summary);
      for (const name of listsOf(summary)) this.insert(name, summary);
    } else if (known.status !== summary.status) {
      for (const name of statusLists(known)) this.remove(name, known);
      known.status = summary.status;
      for (const name of statusLists(known)) this.insert(name, known);
    }
  }

  delete(id: string): void {
    const entry = this.entries.get(id);
    this.entries.delete(id);
    if (entry) for (const name of listsOf(entry)) this.remove(name, entry);
  }

  count(status: RunStatus): number {
    return this.lists.get(listFor({ status }))?.length ?? 0;
  }

  *newestFirst(filter: RunFilter, cursor?: string): Generator<RunSummary> {
    const { pipeline, status } = filter;
    const list = this.lists.get(listFor(filter)) ?? [];
    for (let at = (cursor ? countBefore(list, positionOf(cursor)) : list.length) - 1; at >= 0; at--) {
      const entry = list[at];
      if (entry && (!pipeline || entry.pipeline === pipeline) && (!status || entry.status === status)) yield entry;
    }
  }

  page(filter: RunFilter, { limit, cursor }: PageQuery): Page<string> {
    const found: RunSummary[] = [];
    for (const entry of this.newestFirst(filter, cursor)) if (found.push(entry) > limit) break;
    const last = found.length > limit ? found[limit - 1] : undefined;
    return { items: found.slice(0, limit).map(({ id }) => id), next: last ? cursorOf(last) : null };
  }

  private insert(name: string, entry: RunSummary): void {
    const list = this.lists.get(name);
    if (list) list.splice(countBefore(list, entry), 0, entry);
    else this.lists.set(name, [entry]);
  }

  private remove(name: string, entry: RunSummary): void {
    const list = this.lists.get(name) ?? [];
    list.splice(countBefore(list, entry), 1);
    if (list.length === 0) this.lists.delete(name);
  }
}

/** An event has few runs, so its list serves the other filters too. */
function listFor({ pipeline, event, status }: RunFilter): string {
  return event || (pipeline || status ? `${status ?? ""} ${pipeline ?? ""}` : ALL);
}

const statusLists = ({ pipeline, status }: RunSummary): string[] => [
  listFor({ status }),
  listFor({ pipeline, status }),
];

const listsOf = (entry: RunSummary): string[] => [
  ALL,
  entry.eventId,
  listFor({ pipeline: entry.pipeline }),
  ...statusLists(entry),
];

const cursorOf = ({ createdAt, number, id }: Position): string => `${createdAt}-${number}-${id}`;

function positionOf(cursor: string): Position {
  const [createdAt, number, ...id] = cursor.split("-");
  return { createdAt: Number(createdAt), number: Number(number), id: id.join("-") };
}

function countBefore(list: Position[], { createdAt, number, id }: Position): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const entry = list[middle] as Position;
    if ((entry.createdAt - createdAt || entry.number - number || (entry.id < id ? -1 : 0)) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
