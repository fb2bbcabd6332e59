import { at, type Native, verbatim } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";

const MOST_VARIABLES = 64;

export interface Matrix {
  names: string[];
  entries: Map<string, string>[];
  native: Native;
}

/** Every combination of its lists, or else the entries under `include`. */
export function readMatrix(written: Written, limit: number): Matrix | undefined {
  const axes = written.entries();
  if (axes.length === 0) return undefined;
  const named = written.has("include")
    ? written
        .get("include")
        .items()
        .flatMap((row) => row.entries())
    : axes;
  const names = [...new Set(named.map(([name]) => name))];
  if (names.length > MOST_VARIABLES)
    return written.error(`a matrix may have at most ${MOST_VARIABLES} variables`, { atKey: true });
  const tooMany = (): undefined =>
    written.error(`the matrix has more than the limit of ${limit} entries`, { atKey: true });
  if (written.has("exclude"))
    return written
      .get("exclude")
      .error('a matrix has no "exclude" here: list the entries under "include"', { atKey: true });
  if (written.has("include")) {
    for (const [name, axis] of axes) if (name !== "include") axis.ignore('"include" lists all the entries');
    const rows = written
      .get("include")
      .items()
      .map((row) => row.entries());
    if (rows.length > limit) return tooMany();
    if (rows.length === 0) return written.get("include").error('"include" needs at least one entry');
    return {
      names,
      entries: rows.map((row) => new Map(row.map(([name, value]) => [name, value.text() ?? ""]))),
      native: at(written, {
        include: rows.map((row) => Object.fromEntries(row.map(([name, value]) => [name, verbatim(value) ?? ""]))),
      }),
    };
  }
  const empty = axes.find(([, axis]) => axis.items().length === 0);
  if (empty) return empty[1].error(`"${empty[0]}" needs at least one value`);
  const count = axes.reduce((product, [, axis]) => product * axis.items().length, 1);
  if (count > limit) return tooMany();
  let entries: [string, string][][] = [[]];
  for (const [name, axis] of axes) {
    const values = axis.items().map((value): [string, string] => [name, value.text() ?? ""]);
    entries = entries.flatMap((entry) => values.map((value) => [...entry, value]));
  }
  return {
    names,
    entries: entries.map((entry) => new Map(entry)),
    native: at(
      written,
      Object.fromEntries(axes.map(([name, axis]) => [name, axis.items().map((value) => verbatim(value) ?? "")])),
    ),
  };
}
