import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import { defineService, durationSetting } from "@switchyard/service";
import { z } from "zod";
import { Decider } from "./decider.ts";
import { LOOKUPS_AT_ONCE, Lookups } from "./lookups.ts";
import { matcherMetrics } from "./metrics.ts";
import { PipelineView } from "./pipeline-view.ts";

const EVENTS_AT_ONCE = 64;
const DEFAULT_LOOKUP_TIMEOUT_MS = 60_000;

export const matcher = defineService({
  name: "matcher",
  configShape: {
    eventTypes: eventTypesSchema,
    lookups: z.strictObject({ timeout: durationSetting.default(DEFAULT_LOOKUP_TIMEOUT_MS) }).prefault({}),
  },
  async start(context) {
    const { bus, config, log } = context;
    const pipelines = new PipelineView(bus, catalogueWith(config.eventTypes), log);
    const metrics = matcherMetrics(context, () => pipelines.size);
    const decider = new Decider(bus, pipelines, new Lookups(bus, config.lookups.timeout), metrics);
    const workers = await Promise.all([
      bus.events.toMatch.work({
        concurrency: EVENTS_AT_ONCE,
        handle: (envelope) => decider.decide(envelope),
        giveUp: ({ id }, error) => decider.recordFailure(id, error),
      }),
      bus.events.toLookUp.work({
        concurrency: LOOKUPS_AT_ONCE,
        handle: ({ eventId }, { stopping }) => decider.decideAfterLookups(eventId, stopping),
        giveUp: ({ eventId }, error) => decider.recordFailure(eventId, error),
      }),
    ]);
    return {
      async stop(): Promise<void> {
        await Promise.all(workers.map((worker) => worker.stop()));
        await pipelines.stop();
      },
    };
  },
});
