export interface Entry {
  event: string;
  filters: Record<string, unknown>;
}

/** The entries of an `on:`, in whichever of its forms it was written. */
export function entriesOf(on: unknown): Entry[] {
  if (typeof on === "string") return [{ event: on, filters: {} }];
  if (Array.isArray(on)) return on.flatMap(entriesOf);
  return Object.entries(on ?? {}).map(([event, filters]) => ({ event, filters: Object(filters) }));
}

export const eventTypesOf = (on: unknown): string[] => [...new Set(entriesOf(on).map(({ event }) => event))];

// Events that Switchyard's own runs give, and the filter of each that names their pipeline.
const CHAINING = new Map([
  ["workflow_run", "workflows"],
  ["pipeline_failed", "pipelines"],
]);

/** Whether a pattern of plain characters and stars fits a name, in one pass. */
function fits(pattern: string, name: string): boolean {
  const [first = "", ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined) return name === first;
  const reached = parts.reduce(
    (from, part) => (name.includes(part, from) ? name.indexOf(part, from) + part.length : Infinity),
    first.length,
  );
  return name.startsWith(first) && name.endsWith(last) && reached <= name.length - last.length;
}

/** Which of these pipelines an entry names as the ones whose runs it follows. */
export function upstreamOf({ event, filters }: Entry, names: string[]): string[] {
  const patterns = [filters[CHAINING.get(event) ?? ""] ?? []].flat().map(String);
  if (patterns.length === 0) return [];
  return names.filter(
    (name) => patterns.findLast((pattern) => fits(pattern.replace(/^!/, ""), name))?.startsWith("!") === false,
  );
}
