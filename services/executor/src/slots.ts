import { setMaxListeners } from "node:events";

/** Of an executor's slots, one in this many is kept from pipelines that have many steps under way. */
const KEPT_ONE_IN = 10;
/** A pipeline that holds fewer than this part of the kept slots may use them. */
const MODEST_PART = 1 / 5;

export type Lane = "usual" | "overflow";

/**
 * The steps that one executor runs at once. When it is nearly full, the steps of pipelines that hold many slots go to
 * the pool's overflow queue, so that the usual queue keeps moving and others find a slot free.
 */
export class Slots {
  /** How many the overflow queue may fill. */
  readonly shared: number;
  private readonly modest: number;
  private used = 0;
  private readonly held = new Map<string, number>();
  private readonly waiting: Record<Lane, Set<() => void>> = { usual: new Set(), overflow: new Set() };

  constructor(private readonly total: number) {
    this.shared = total - Math.floor(total / KEPT_ONE_IN);
    this.modest = Math.ceil((total - this.shared) * MODEST_PART);
  }

  mustGiveWay(pipeline: string): boolean {
    return this.shared < this.total && this.used >= this.shared && (this.held.get(pipeline) ?? 0) >= this.modest;
  }

  /** Waits for a slot, unless `stopping` comes first. */
  async use(pipeline: string, lane: Lane, stopping: AbortSignal, work: () => Promise<void>): Promise<void> {
    if (this.hasRoom(lane)) this.count(pipeline, 1);
    else await this.wait(pipeline, lane, stopping);
    try {
      await work();
    } finally {
      this.count(pipeline, -1);
      const next = (["usual", "overflow"] as const).find((each) => this.hasRoom(each) && this.waiting[each].size > 0);
      if (next) this.waiting[next].values().next().value?.();
    }
  }

  private hasRoom(lane: Lane): boolean {
    return this.used < (lane === "usual" ? this.total : this.shared);
  }

  private wait(pipeline: string, lane: Lane, stopping: AbortSignal): Promise<void> {
    stopping.throwIfAborted();
    setMaxListeners(0, stopping);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting[lane].delete(enter);
        reject(stopping.reason);
      };
      const enter = (): void => {
        this.waiting[lane].delete(enter);
        stopping.removeEventListener("abort", leave);
        this.count(pipeline, 1);
        resolve();
      };
      this.waiting[lane].add(enter);
      stopping.addEventListener("abort", leave, { once: true });
    });
  }

  private count(pipeline: string, change: number): void {
    const held = (this.held.get(pipeline) ?? 0) + change;
    this.used += change;
    if (held > 0) this.held.set(pipeline, held);
    else this.held.delete(pipeline);
  }
}
