import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import { AddressGuard, agentsSchema, defineService, guardedFetch } from "@switchyard/service";
import { isName, messageOf, NAME_RULE } from "@switchyard/values";
import { z } from "zod";
import { Effects } from "./effects.ts";
import { runMetrics } from "./metrics.ts";
import { registerPoolMetrics } from "./pool-metrics.ts";
import { RunKeeper } from "./run-keeper.ts";
import { Sources } from "./sources.ts";
import { Admission } from "./storm/admission.ts";
import { Bursts } from "./storm/bursts.ts";
import { workOnChecks } from "./storm/checks.ts";
import { Groups } from "./storm/groups.ts";

const INPUTS_AT_ONCE = 256;

export const dispatcher = defineService({
  name: "dispatcher",
  configShape: {
    eventTypes: eventTypesSchema,
    agents: agentsSchema,
    clone: z.strictObject({ connector: z.string().refine(isName, `must be ${NAME_RULE}`).optional() }).prefault({}),
  },
  async start({ bus, config, settings, log, metrics }) {
    const { limits, defaultImage } = settings;
    const sources = new Sources(bus, {
      limits: { ...limits, isStored: true },
      catalogue: catalogueWith(config.eventTypes),
    });
    registerPoolMetrics(bus, metrics);
    const count = runMetrics(metrics, bus, sources);
    const [bursts, groups] = [new Bursts(bus), new Groups(bus)];
    // Only a process that holds every service can stand for the gateway and the API.
    const ownUrl = settings.alone ? settings.ownUrl : undefined;
    const agents = { ...config.agents, gatewayUrl: config.agents.gatewayUrl ?? ownUrl };
    const keeper = new RunKeeper({
      bus,
      settings,
      admission: new Admission(bus, bursts, groups),
      sources,
      apiUrl: agents.apiUrl ?? ownUrl ?? settings.publicUrl,
      request: guardedFetch(new AddressGuard("agents.allowedHosts", agents.allowedHosts)),
      effects: new Effects(
        bus,
        {
          defaultImage,
          variableBytes: limits.variableBytes,
          defaultConnector: config.clone.connector,
          agents,
        },
        groups,
      ),
      onSaved(before, after) {
        count(before, after);
        const { id: runId, eventId, pipeline, status, reason } = after;
        if (status !== before?.status) log.info({ runId, eventId, pipeline, status, reason }, `run ${status}`);
      },
    });
    const inputs = await bus.runInputs.work({
      concurrency: INPUTS_AT_ONCE,
      handle: (input, { redelivered }) => keeper.handle(input, redelivered),
      giveUp: (input, error) => keeper.giveUp(input, messageOf(error)),
    });
    const checks = await workOnChecks(bus, { burst: bursts, group: groups });
    return { stop: async () => void (await Promise.all([inputs.stop(), checks.stop()])) };
  },
});
