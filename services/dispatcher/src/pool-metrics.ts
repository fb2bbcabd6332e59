import { type Bus, NO_POOL } from "@switchyard/bus";
import { Gauge, type ServiceContext } from "@switchyard/service";

/** Reported here and not by the executors, so that a pool that has none running can be scaled up. */
export function registerPoolMetrics({ steps }: Bus, registry: ServiceContext<unknown>["metrics"]): void {
  const gauge = (name: string, help: string, read: () => Promise<(readonly [string, number])[]>): Gauge =>
    new Gauge({
      name,
      help,
      labelNames: ["pool"],
      registers: [registry],
      async collect() {
        // With the bus away there is no figure, and the other metrics must still be served.
        const values = await read().catch(() => []);
        this.reset();
        for (const [pool, value] of values) this.set({ pool }, value);
      },
    });
  gauge("switchyard_pool_up", "1 while an executor of the pool is running.", async () =>
    (await steps.pools.list()).map(({ name, isUp }) => [name, Number(isUp)]),
  );
  gauge(
    "switchyard_pool_queue_depth",
    "Steps that wait or run in a pool; _none has those that no pool serves.",
    async () => {
      const names = [...(await steps.pools.list()).map(({ name }) => name), NO_POOL];
      return Promise.all(names.map(async (name) => [name, await steps.depthOf(name)] as const));
    },
  );
}
