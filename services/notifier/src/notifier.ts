import { setMaxListeners } from "node:events";
import { defineService } from "@switchyard/service";
import { configShape } from "./config.ts";
import { Courier } from "./courier.ts";
import { Receivers } from "./receivers.ts";

const NOTICES_AT_ONCE = 32;
const REPORTS_AT_ONCE = 256;

export const notifier = defineService({
  name: "notifier",
  configShape,
  async start(context) {
    const { bus, config, settings } = context;
    await bus.rosters.publish(
      "channels",
      Object.entries(config.channels).map(([name, { type, pipelines, outcomes }]) => ({
        name,
        type,
        pipelines,
        outcomes,
      })),
    );
    const receivers = new Receivers(bus, config, settings.publicUrl);
    const courier = new Courier(context, receivers, config.notifications.retryFor);
    const workers = await Promise.all([
      bus.runNotices.work({
        concurrency: NOTICES_AT_ONCE,
        // Each receiver gets a report of its own, so that one's failure repeats and delays no other's.
        async handle({ onlyChannelsOf, ...notice }) {
          if (onlyChannelsOf !== undefined && receivers.channelsFor(onlyChannelsOf, notice.status).length === 0) return;
          const run = (await bus.runs.get(notice.runId))?.value;
          const targets = run ? await receivers.targetsOf(run, notice.status) : [];
          const fresh = { ...notice, createdAt: Date.now(), failures: 0 };
          await Promise.all(targets.map((target) => bus.reports.send({ ...fresh, target })));
        },
      }),
      bus.reports.due.work({
        concurrency: REPORTS_AT_ONCE,
        handle(report, { stopping }) {
          setMaxListeners(0, stopping);
          return courier.deliver(report, stopping);
        },
      }),
    ]);
    return { stop: async () => void (await Promise.all(workers.map((worker) => worker.stop()))) };
  },
});
