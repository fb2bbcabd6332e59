import { HAS_PROC, type Marks, marksOf, type ProcessTable, processTable } from "./process-table.ts";

function send(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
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
    return HAS_PROC ? this.isOwn(marksOf(this.leader)) : send(this.leader, 0);
  }

  async signal(signal: "SIGTERM" | "SIGKILL"): Promise<void> {
    if (!HAS_PROC) return void send(-this.leader, signal);
    const signalled = new Set<number>();
    // A process can fork between the listing and its death.
    for (;;) {
      const fresh = this.membersIn(await processTable()).filter((pid) => !signalled.has(pid));
      for (const pid of fresh) {
        send(pid, signal);
        signalled.add(pid);
      }
      if (fresh.length === 0 || signal === "SIGTERM") return;
    }
  }

  private isOwn({ marker, owner = this.owner }: Marks): boolean {
    // A step that an earlier release started has no owner.
    return marker === this.marker && owner === this.owner;
  }

  private membersIn({ bySession, byParent, byMarker, pids }: ProcessTable): number[] {
    const marked = (byMarker.get(this.marker) ?? []).filter((each) => this.isOwn(each));
    const isIdReused = pids.has(this.leader) && !marked.some(({ pid }) => pid === this.leader);
    const inSession = isIdReused ? [] : (bySession.get(this.leader) ?? []);
    const found = new Set([...inSession, ...marked].map(({ pid }) => pid).sort((one, other) => one - other));
    for (const member of found) for (const { pid } of byParent.get(member) ?? []) found.add(pid);
    return [...found];
  }
}
