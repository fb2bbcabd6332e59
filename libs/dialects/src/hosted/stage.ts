import { at, type Native, type NativeMap } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";

/** A cache, and how many of the stage's steps come before it is restored. */
export interface PlacedCache {
  after: number;
  cache: Native;
}

/** A stage has one cache, so each further one goes on a group around the steps that follow it. */
export function withCaches(steps: Native[], caches: PlacedCache[]): NativeMap {
  const useful = caches.filter(({ after }) => after < steps.length).sort((one, other) => one.after - other.after);
  const own = useful[0]?.after === 0 ? useful.shift() : undefined;
  let [end, rest]: [number, Native[]] = [steps.length, []];
  for (const { after, cache } of useful.reverse()) {
    rest = [{ cache, group: [...steps.slice(after, end), ...rest] }];
    end = after;
  }
  return { cache: own?.cache, steps: [...steps.slice(0, end), ...rest] };
}

/** The paths that a native cache can keep. */
export function cachedPaths(from: Written, paths: string[]): string[] {
  return paths.flatMap((path) => {
    const folder = path.replace(/\/\*{1,2}$/, "");
    if (!/[*?]|^!|(?:^|\/)\.\.(?:\/|$)|\$\{\{(?! matrix\.)/.test(folder)) return folder;
    return (
      from.warn(`${JSON.stringify(path)} is left out of the cache: a path is fixed, and has no wildcard or ".."`) ?? []
    );
  });
}

/** So that a job which lost all of its work cannot pass for done. */
export function unconverted(job: Written): Native {
  job.warn("nothing of this job is left, so it fails until you write its steps", { atKey: true });
  return at(job, { name: "not converted", run: 'echo "This job was not converted." >&2; exit 1' });
}

export const hostOf = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]+/g, "-");

/** Joins conditions, of which any may be absent. */
export function allOf(...conditions: (string | undefined)[]): string | undefined {
  const given = conditions.filter((condition) => condition !== undefined);
  if (given.length < 2) return given[0];
  return given.map((condition) => (/\|\||\?/.test(condition) ? `(${condition})` : condition)).join(" && ");
}
