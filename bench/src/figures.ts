export type Target = { atLeast: number } | { atMost: number };

export interface Figure {
  name: string;
  unit: string;
  /** The median of the rounds. */
  value: number;
  baseline?: { name: string; value: number };
  /** The median of each round's value over its baseline, and the lowest and highest. */
  ratio?: { median: number; lowest: number; highest: number };
  /** For the ratio, or for the value where there is no baseline. */
  target?: Target;
  /** Microseconds of processor time for each item, by process. */
  cpu?: Record<string, number>;
  /** Each reading, in order, of a figure that is watched over time. */
  samples?: number[];
  /** Milliseconds from the start until each point on the way. */
  timeline?: Record<string, number>;
}

export interface Options {
  rounds: number;
  /** Multiplies every count. Below 1 it tries the benchmark out, and its figures mean nothing. */
  scale: number;
  /** A folder for a CPU profile of each process. */
  profile: string | undefined;
  /** The built product, and this package's own programs beside it. */
  programs: string;
}

export type Part = (options: Options) => Promise<Figure[]>;

export function median(values: number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function holds({ target, ratio, value }: Figure): boolean | undefined {
  const judged = ratio?.median ?? value;
  return target && ("atLeast" in target ? judged >= target.atLeast : judged <= target.atMost);
}

interface Contest extends Pick<Figure, "name" | "unit" | "target"> {
  baselineName: string;
  baseline(): Promise<number> | number;
  measure(): Promise<number> | number;
}

/** Takes turns, so that both sides meet the same machine. One more round comes first, to warm up, and is not counted. */
export async function compare(
  { rounds }: Options,
  { baselineName, baseline, measure, ...about }: Contest,
): Promise<Figure> {
  const pairs: { theirs: number; ours: number }[] = [];
  for (let round = 0; round <= rounds; round++) pairs.push({ theirs: await baseline(), ours: await measure() });
  const counted = pairs.slice(1);
  const ratios = counted.map(({ ours, theirs }) => ours / theirs);
  return {
    ...about,
    value: median(counted.map(({ ours }) => ours)),
    baseline: { name: baselineName, value: median(counted.map(({ theirs }) => theirs)) },
    ratio: { median: median(ratios), lowest: Math.min(...ratios), highest: Math.max(...ratios) },
  };
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const perSecond = async (count: number, work: () => Promise<unknown>): Promise<number> =>
  (1000 * count) / (await millisecondsOf(work));

export const scaled = ({ scale }: Options, count: number): number => Math.max(1, Math.round(count * scale));

/** A figure counts only if the work was really done. */
export function insist(condition: unknown, what: string): asserts condition {
  if (!condition) throw new Error(`the benchmark expected ${what}`);
}

/** Calls `work` for 0 to `count - 1`, `width` at a time. */
export async function inParallel(
  count: number,
  width: number,
  work: (index: number) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: width }, worker));
}
