import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";

/** Every process of a step inherits it, which finds those that have left its group. */
export const MARKER_VARIABLE = "SWITCHYARD_STEP_ID";
/** Ids are derived, so two installations on one machine that get the same delivery have steps of the same id. */
export const OWNER_VARIABLE = "SWITCHYARD_STEP_OWNER";

export const HAS_PROC = existsSync("/proc/self/environ");

export interface Marks {
  marker: string | undefined;
  owner: string | undefined;
}

export interface LivingProcess extends Marks {
  pid: number;
}

/** The machine's living processes, by what ties them to a step. */
export interface ProcessTable {
  bySession: Map<number, LivingProcess[]>;
  byParent: Map<number, LivingProcess[]>;
  byMarker: Map<string | undefined, LivingProcess[]>;
  pids: Set<number>;
}

let unread: Promise<ProcessTable> | undefined;

/** As of some time after the call. Reading it takes a file or two for each process, so steps that end together share one. */
export function processTable(): Promise<ProcessTable> {
  unread ??= nextTurn().then(() => {
    unread = undefined;
    return readTable();
  });
  return unread;
}

export function marksOf(pid: number): Marks {
  const environment = `\0${procFile(pid, "environ")}`;
  const variable = (name: string): string | undefined => environment.split(`\0${name}=`, 2)[1]?.split("\0", 1)[0];
  return { marker: variable(MARKER_VARIABLE), owner: variable(OWNER_VARIABLE) };
}

function readTable(): ProcessTable {
  const table: ProcessTable = { bySession: new Map(), byParent: new Map(), byMarker: new Map(), pids: new Set() };
  for (const pid of readdirSync("/proc").map(Number).filter(Number.isInteger)) {
    const stat = procFile(pid, "stat");
    const [state, parent, , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ", 4);
    if (state === "Z" || !(Number(session) > 0)) continue;
    const living = { pid, ...marksOf(pid) };
    table.pids.add(pid);
    addTo(table.bySession, Number(session), living);
    addTo(table.byParent, Number(parent), living);
    addTo(table.byMarker, living.marker, living);
  }
  return table;
}

function addTo<Key>(groups: Map<Key, LivingProcess[]>, key: Key, living: LivingProcess): void {
  const group = groups.get(key);
  if (group) group.push(living);
  else groups.set(key, [living]);
}

/** Empty for a process that has ended or is another user's. */
function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "latin1");
  } catch {
    return "";
  }
}
