import { setTimeout as sleep } from "node:timers/promises";
import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import { Counter, defineService, Gauge, type ServiceContext } from "@switchyard/service";
import { z } from "zod";
import { Mirror } from "./mirror.ts";
import { Reconciler } from "./reconciler.ts";

const SETTLE_MS = 250;
const RETRY_MS = 2000;
/** A watch can go quiet without an error, so each is ended after this long and the resources are listed again. */
const RELIST_MS = 60_000;

export const operator = defineService({
  name: "operator",
  configShape: {
    eventTypes: eventTypesSchema,
    operator: z.strictObject({ namespaces: z.array(z.string()).default([]) }).prefault({}),
  },
  async start({ bus, config, settings, log, metrics }) {
    const { namespaces } = config.operator;
    const cluster = new (await import("./cluster.ts")).Cluster();
    const mirror = new Mirror(bus, { limits: settings.limits, catalogue: catalogueWith(config.eventTypes) });
    const reconciler = new Reconciler(cluster, mirror, namespaces);
    const errors = operatorMetrics(metrics, reconciler);
    const stopper = new AbortController();
    const { signal } = stopper;

    async function repeat(task: string, pauseMs: number, work: () => Promise<unknown[]>): Promise<void> {
      while (!signal.aborted) {
        const failures = await work().catch((error) => [error]);
        errors.inc({ task }, failures.length);
        if (failures.length > 0)
          log.warn({ err: failures[0], failures: failures.length }, `cannot ${task} Pipeline resources`);
        await sleep(failures.length > 0 ? RETRY_MS : pauseMs, undefined, { signal }).catch(() => {});
      }
    }

    async function follow(namespace: string | undefined): Promise<[]> {
      const { items, metadata } = await cluster.list(namespace);
      reconciler.sawList(namespace, items);
      const ending = new AbortController();
      const end = (): void => ending.abort();
      const timer = setTimeout(end, signal.aborted ? 0 : RELIST_MS);
      signal.addEventListener("abort", end, { signal: ending.signal });
      await cluster.watch(namespace, metadata.resourceVersion, ending.signal, (...change) =>
        reconciler.sawResource(...change),
      );
      clearTimeout(timer);
      end();
      return [];
    }

    const followers = [
      bus.pipelines.follow((name, document) => reconciler.sawPipeline(name, document)),
      bus.templates.follow(() => reconciler.sawTemplate()),
      bus.runs.follow((run) => reconciler.sawRun(run)),
    ];
    const scopes = namespaces.length > 0 ? namespaces : [undefined];
    const loops = [
      ...scopes.map((namespace) => repeat("list", RETRY_MS, () => follow(namespace))),
      repeat("mirror", SETTLE_MS, () => reconciler.settlePending(signal)),
    ];
    return {
      async stop(): Promise<void> {
        stopper.abort();
        await Promise.all([...loops, ...followers.map((follower) => follower.stop())]);
      },
    };
  },
});

function operatorMetrics(registry: ServiceContext<unknown>["metrics"], reconciler: Reconciler): Counter<"task"> {
  const registers = [registry];
  new Gauge({
    name: "switchyard_pipeline_resources",
    help: "Pipeline resources, by their Ready condition",
    labelNames: ["ready"],
    registers,
    collect(): void {
      const { ready, notReady } = reconciler.countByReadiness();
      this.set({ ready: "true" }, ready);
      this.set({ ready: "false" }, notReady);
    },
  });
  const help = "Failures to list or mirror Pipeline resources";
  return new Counter({ name: "switchyard_operator_errors_total", help, labelNames: ["task"], registers });
}
