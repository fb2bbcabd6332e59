import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import { repositoriesSchema, repositoryContext } from "@switchyard/repositories";
import { defineService, durationSetting } from "@switchyard/service";
import { z } from "zod";
import { Decider } from "./decider.ts";
import { LOOKUPS_AT_ONCE, Lookups } from "./lookups.ts";
import { matcherMetrics } from "./metrics.ts";
import { PipelineView } from "./pipeline-view.ts";
import { READS_AT_ONCE, RepositoryReads } from "./repository-reads.ts";

const EVENTS_AT_ONCE = 128;
const DEFAULT_LOOKUP_TIMEOUT_MS = 60_000;

export const matcher = defineService({
  name: "matcher",
  configShape: {
    eventTypes: eventTypesSchema,
    repositories: repositoriesSchema,
    lookups: z.strictObject({ timeout: durationSetting.default(DEFAULT_LOOKUP_TIMEOUT_MS) }).prefault({}),
  },
  async start(context) {
    const { bus, config, settings, log } = context;
    const catalogue = catalogueWith(config.eventTypes);
    const pipelines = new PipelineView(bus, catalogue, log);
    const metrics = matcherMetrics(context, () => pipelines.size);
    const lookups = new Lookups(bus, config.lookups.timeout);
    const decider = new Decider(bus, pipelines, lookups, metrics);
    const reading = repositoryContext({ bus, settings: config.repositories, limits: settings.limits, catalogue });
    const reads = new RepositoryReads({ context: reading, decider, pipelines, lookups, metrics, log });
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
      bus.repositories.reads.due.work({
        concurrency: READS_AT_ONCE,
        handle: (read, { stopping }) => reads.handle(read, stopping),
        giveUp: async ({ eventId }, error) => void (eventId && (await decider.recordFailure(eventId, error))),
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
