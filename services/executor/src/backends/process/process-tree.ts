import { existsSync, readdirSync, readFileSync } from "node:fs";

/** Every process of a step inherits it, which finds those that have left its group. */
export const MARKER_VARIABLE = "SWITCHYARD_STEP_ID";
/** Ids are derived, so two installations on one machine that get the same delivery have steps of the same id. */
export const OWNER_VARIABLE = "SWITCHYARD_STEP_OWNER";

const HAS_PROC = existsSync("/proc/self/environ");

/** Empty for a process that has ended or is another user's. */
function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "latin1");
  } catch {
    return "";
  }
}

function send(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

function statusOf(pid: number): { pid: number; isZombie: boolean; parent: number; session: number } {
  const stat = procFile(pid, "stat");
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { pid, isZombie: fields[0] === "Z", parent: Number(fields[1]), session: Number(fields[3]) };
}

/** A step's supervisor, which leads a session of its own, and all that descends from it. */
export class ProcessTree {
  constructor(
    private readonly leader: number,
    private readonly marker: string,
    private readonly owner: string,
  ) {}

  /** The marker tells the supervisor from a stranger that got its id after a restart of the machine. */
  isLeaderAlive(): boolean {
    return HAS_PROC ? this.isMarked(this.leader) : send(this.leader, 0);
  }

  signal(signal: "SIGTERM" | "SIGKILL"): void {
    if (!HAS_PROC) return void send(-this.leader, signal);
    const signalled = new Set<number>();
    // A process can fork between the listing and its death.
    for (let fresh = this.members(); fresh.length > 0; fresh = this.members().filter((pid) => !signalled.has(pid))) {
      for (const pid of fresh) {
        send(pid, signal);
        signalled.add(pid);
      }
      if (signal === "SIGTERM") return;
    }
  }

  private isMarked(pid: number): boolean {
    const environment = procFile(pid, "environ");
    if (!environment.includes(`${MARKER_VARIABLE}=${this.marker}\0`)) return false;
    // A step that an earlier release started has no owner.
    return !environment.includes(`${OWNER_VARIABLE}=`) || environment.includes(`${OWNER_VARIABLE}=${this.owner}\0`);
  }

  private members(): number[] {
    const all = readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) ? statusOf(Number(name)) : []));
    const living = all.filter(({ isZombie, session }) => !isZombie && session > 0);
    const isIdReused = living.some(({ pid }) => pid === this.leader) && !this.isLeaderAlive();
    const found = new Set<number>();
    for (const { pid, session } of living) {
      if ((session === this.leader && !isIdReused) || this.isMarked(pid)) found.add(pid);
    }
    for (const member of found) for (const { pid, parent } of living) if (parent === member) found.add(pid);
    return [...found];
  }
}
