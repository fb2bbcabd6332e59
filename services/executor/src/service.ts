import { type Delivery, hasEnded, NO_POOL, POOL_HEARTBEAT_MS, type SealedTask } from "@switchyard/bus";
import { defineService, type Service } from "@switchyard/service";
import { AttemptRunner } from "./attempts/attempt-runner.ts";
import { StopRequests } from "./attempts/stop-requests.ts";
import { openBackend } from "./backends/table.ts";
import { configShape } from "./config.ts";
import { executorMetrics } from "./metrics.ts";
import { awaitPool } from "./pool.ts";
import { repeat } from "./repeat.ts";
import { type Lane, Slots } from "./slots.ts";

const RELEASES_AT_ONCE = 32;
const UNSERVED_AT_ONCE = 1000;
const SWEEP_INTERVAL_MS = 60_000;
const PRUNE_INTERVAL_MS = 600_000;

/** The executor on a backend of the caller's. */
export const executorOn = (open: typeof openBackend): Service<typeof configShape> =>
  defineService({
    name: "executor",
    configShape,
    async start(context) {
      const { bus, config, settings, log } = context;
      const backend = await open(context);
      const stops = new StopRequests(bus);
      const runner = new AttemptRunner({ ...context, backend, stops, metrics: executorMetrics(context.metrics) });
      const isOver = async (runId: string): Promise<boolean> => {
        const run = await bus.runs.get(runId);
        return !run || hasEnded(run.value.status);
      };
      const slots = new Slots(settings.limits.stepsAtOnce);
      async function take(lane: Lane, sealed: SealedTask, delivery: Delivery): Promise<void> {
        const task = bus.steps.openTask(sealed);
        // One that was delivered before may be running already, and must be adopted now.
        const isMovable = lane === "usual" && !delivery.redelivered;
        if (isMovable && slots.mustGiveWay(task.pipeline)) return bus.steps.sendToOverflow(config.pool.name, sealed);
        return slots.use(task.pipeline, delivery.redelivered ? "usual" : lane, delivery.stopping, () =>
          runner.handle(task, delivery),
        );
      }
      const { tasks, overflow, releases } = bus.steps.queuesOf(config.pool.name);
      const announce = (): Promise<void> => bus.steps.pools.announce(config.pool);
      await announce();
      const workers = await Promise.all([
        tasks.work({
          concurrency: settings.limits.stepsAtOnce,
          handle: (task, delivery) => take("usual", task, delivery),
          giveUp: (task, error) => runner.giveUp(task, error),
        }),
        overflow.work({
          concurrency: slots.shared,
          handle: (task, delivery) => take("overflow", task, delivery),
          giveUp: (task, error) => runner.giveUp(task, error),
        }),
        bus.steps.queuesOf(NO_POOL).tasks.work({
          concurrency: UNSERVED_AT_ONCE,
          handle: (task, delivery) => awaitPool(bus, task, delivery),
          giveUp: (task, error) => runner.giveUp(task, error),
        }),
        releases.work({
          concurrency: RELEASES_AT_ONCE,
          handle: ({ runId, workspace }) => backend.release(runId, workspace),
        }),
      ]);
      const warn = (what: string) => (err: unknown) => log.warn({ err }, `could not ${what}; trying again later`);
      const chores = [
        repeat(POOL_HEARTBEAT_MS, () => announce().catch(warn("announce its pool"))),
        repeat(SWEEP_INTERVAL_MS, () => backend.sweep(isOver).catch(warn("remove what ended runs left"))),
        repeat(PRUNE_INTERVAL_MS, () => bus.caches.prune(config.cache.totalSize).catch(warn("remove old caches"))),
      ];
      return {
        async stop(): Promise<void> {
          await Promise.all([...workers, ...chores].map((each) => each.stop()));
          stops.close();
          await backend.close();
        },
      };
    },
  });

export const executor = executorOn(openBackend);
