import { formatDuration } from "@switchyard/values";
import { print } from "./print.ts";
import { colourOf, inert, paint } from "./text.ts";

const WIDEST_CELL = 60;
const COLOURED = new Set(["STATUS", "OUTCOME"]);

type Cell = string | number | undefined;
/** Each heading, with what a row shows under it. */
export type Columns<Row> = Record<string, (row: Row) => Cell>;

export function printTable<Row>(rows: Row[], columns: Columns<Row>): void {
  const headings = Object.keys(columns);
  const last = headings.length - 1;
  const body = rows.map((row) => Object.values(columns).map((cell, at) => shown(cell(row), at === last)));
  const widths = headings.map((heading, at) =>
    body.reduce((widest, cells) => Math.max(widest, cells[at]?.length ?? 0), heading.length),
  );
  const padded = (text: string, at: number): string => (at === last ? text : text.padEnd(widths[at] ?? 0));
  const painted = (text: string, at: number): string =>
    paint(COLOURED.has(headings[at] ?? "") ? colourOf(text) : undefined, padded(text, at));
  print(paint("bold", headings.map(padded).join("  ")));
  for (const cells of body) print(cells.map(painted).join("  ").trimEnd());
}

/** One record, a field a line. Absent fields are left out. */
export function printFields(fields: Record<string, Cell>): void {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  const width = Math.max(...present.map(([label]) => inert(label).length));
  for (const [label, value] of present) {
    const text = inert(String(value));
    print(
      `${paint("bold", inert(label).padEnd(width))}  ${paint(label === "Status" ? colourOf(text) : undefined, text)}`,
    );
  }
}

function shown(cell: Cell, isLast: boolean): string {
  const text = inert(String(cell ?? ""));
  return isLast || text.length <= WIDEST_CELL ? text : `${text.slice(0, WIDEST_CELL - 1)}…`;
}

/** The two largest units: `1h5m`, not `1h5m3s20ms`. */
const roughly = (milliseconds: number): string =>
  (formatDuration(Math.max(0, milliseconds)).match(/\d+[a-z]+/g) ?? [])
    .filter((part, at) => at === 0 || (at === 1 && !part.endsWith("ms")))
    .join("");

export const ago = (time: string): string => `${roughly(Math.max(1000, Date.now() - Date.parse(time)))} ago`;

export const took = ({ startedAt, endedAt }: { startedAt?: string; endedAt?: string }): string | undefined =>
  startedAt && roughly((endedAt ? Date.parse(endedAt) : Date.now()) - Date.parse(startedAt));
