import { setTimeout as sleep } from "node:timers/promises";
import { BUILT_IN_SOURCE, catalogueWith, eventTypesSchema } from "@switchyard/events";
import { defineService, durationSetting, Gauge } from "@switchyard/service";
import { z } from "zod";
import { announceSources } from "./announce.ts";
import { addHookRoutes } from "./hooks.ts";
import { Intake } from "./intake.ts";
import { Scheduler } from "./scheduler.ts";
import { sourcesSchema } from "./sources/sources.ts";

const CLOCK_MS = 1000;
const DEFAULT_CATCH_UP_MS = 3_600_000;

export const ingest = defineService({
  name: "ingest",
  configShape: {
    sources: sourcesSchema,
    eventTypes: eventTypesSchema,
    schedules: z.strictObject({ catchUp: durationSetting.default(DEFAULT_CATCH_UP_MS) }).prefault({}),
  },
  async start(context) {
    const { bus, config, settings, metrics, log } = context;
    const catalogue = catalogueWith(config.eventTypes);
    const shared = { bus, catalogue, maxDepth: settings.limits.jsonDepth };
    const sources = new Map(
      Object.entries(config.sources).map(([name, { open }]) => [name, open({ name, ...shared })]),
    );
    // Webhooks are taken even without a master key, or with a full store.
    await announceSources(bus, sources).catch((err) => log.warn({ err }, '"repos add" may not find these sources'));
    const declared = Object.entries(config.sources).map(([name, { type, connector }]) => ({ name, type, connector }));
    await bus.rosters.publish("sources", [{ name: BUILT_IN_SOURCE, type: "built-in" }, ...declared]);
    const intake = new Intake(bus, metrics);
    addHookRoutes(context, { sources, catalogue, intake });

    const scheduler = new Scheduler(bus, intake, config.schedules.catchUp);
    new Gauge({
      name: "switchyard_pipelines_scheduled",
      help: "Pipelines that have a schedule",
      registers: [metrics],
      collect() {
        this.set(scheduler.size);
      },
    });
    const stopping = new AbortController();
    const { signal } = stopping;
    const clock = (async (): Promise<void> => {
      while (!signal.aborted) {
        await scheduler.fireDue(Date.now()).catch((err) => log.warn({ err }, "cannot store a tick; trying again"));
        await sleep(CLOCK_MS - (Date.now() % CLOCK_MS), undefined, { signal }).catch(() => {});
      }
    })();
    return {
      async stop(): Promise<void> {
        stopping.abort();
        await clock;
        await scheduler.stop();
      },
    };
  },
});
