import { deriveId } from "@switchyard/values";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { jsonCodec } from "../jetstream/codec.ts";
import type { Provisioner } from "../jetstream/provisioner.ts";
import type { TypedStream } from "../jetstream/typed-stream.ts";
import {
  choosePool,
  demandsOf,
  describeDemands,
  type KnownPool,
  type Pool,
  poolSchema,
  serves,
} from "../messages/pool.ts";
import type { StepTask } from "../messages/step-task.ts";

export const POOL_HEARTBEAT_MS = 10_000;
const UP_FOR_MS = 3.5 * POOL_HEARTBEAT_MS;
const LIST_KEPT_MS = 1000;

const recordSchema = poolSchema.extend({ v: z.literal(1), seenAt: z.number() });
const bindingSchema = z.object({ v: z.literal(1), pool: z.string() });

/** Where a step goes, and why it will not start yet, or at all. Without a pool, none serves it so far. */
export interface Route {
  pool?: string;
  waiting?: string;
  refused?: string;
}

/** The pools that executors have announced, and the one that each stage is bound to. */
export class PoolStore {
  private readonly bound = new LRUCache<string, string>({ max: 10_000 });
  private recent: { pools: Promise<KnownPool[]>; until: number } | undefined;

  private constructor(
    private readonly pools: TypedStream<z.infer<typeof recordSchema>>,
    private readonly bindings: TypedStream<z.infer<typeof bindingSchema>>,
  ) {}

  static async open(provisioner: Provisioner): Promise<PoolStore> {
    return new PoolStore(
      await provisioner.bucket("pools", jsonCodec(recordSchema), "runs"),
      await provisioner.bucket("stage-pools", jsonCodec(bindingSchema), "runs"),
    );
  }

  /** Repeat it every `POOL_HEARTBEAT_MS`. A pool stays known after that, so that it can be scaled to zero. */
  async announce(pool: Pool): Promise<void> {
    await this.pools.write(pool.name, { v: 1, ...pool, seenAt: Date.now() });
    this.recent = undefined;
  }

  async list(): Promise<KnownPool[]> {
    const { pools } = this;
    const records = await Promise.all((await pools.keys()).map((name) => pools.unlessUnreadable(pools.latest(name))));
    return records.flatMap((record) =>
      record ? { ...poolSchema.parse(record.value), isUp: Date.now() - record.value.seenAt < UP_FOR_MS } : [],
    );
  }

  /** A stage's steps share files, and a step must not run in two places, so the first choice for a stage stands. */
  async route(task: StepTask): Promise<Route> {
    const key = deriveId(task.runId, task.workspace.key);
    const demands = demandsOf(task);
    const pools = await this.listRecent();
    let name = this.bound.get(key);
    if (!name) {
      const chosen = choosePool(pools, demands, Number.parseInt(key.slice(0, 8), 16))?.name;
      // A stage of one step has no files to share, and its attempt's record says which pool took it.
      const needsNoBinding = !task.workspace.shared && pools.length === 1;
      const isFirst =
        chosen !== undefined && (needsNoBinding || (await this.bindings.create(key, { v: 1, pool: chosen })));
      name = isFirst ? chosen : await this.poolOfStage(task.runId, task.workspace.key);
    }
    if (!name) return { waiting: `no pool of executors serves ${describeDemands(demands)}` };
    if (task.workspace.shared) this.bound.set(key, name);
    const pool = pools.find((each) => each.name === name);
    if (pool && !serves({ ...pool, onlyLabelled: false }, demands)) {
      return { refused: `the stage runs in the pool ${name}, which does not serve ${describeDemands(demands)}` };
    }
    return { pool: name, waiting: pool?.isUp === false ? `no executor of the pool ${name} is running` : undefined };
  }

  /** `undefined` when no step of the stage was ever sent to one. */
  async poolOfStage(runId: string, workspaceKey: string): Promise<string | undefined> {
    const key = deriveId(runId, workspaceKey);
    return this.bound.get(key) ?? (await this.bindings.latest(key))?.value.pool;
  }

  private listRecent(): Promise<KnownPool[]> {
    const { recent } = this;
    if (recent && recent.until > Date.now()) return recent.pools;
    this.recent = { pools: this.list(), until: Date.now() + LIST_KEPT_MS };
    return this.recent.pools;
  }
}
