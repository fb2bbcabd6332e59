import type { Bus, Survey } from "@switchyard/bus";
import { Gauge, type Registry } from "prom-client";

const FRESH_MS = 1000;

type Sample = [labels: Record<string, string>, value: number];

interface BusGauge {
  help: string;
  labelNames: string[];
  samples(survey: Survey): Sample[];
}

const perQueue = (help: string, value: (queue: Survey["queues"][number]) => number): BusGauge => ({
  help,
  labelNames: ["queue", "consumer"],
  samples: ({ queues }) => queues.map((each) => [{ queue: each.queue, consumer: each.consumer }, value(each)]),
});

const single = (help: string, value: (survey: Survey) => number | undefined): BusGauge => ({
  help,
  labelNames: [],
  samples: (survey) => [[{}, value(survey) ?? 0]],
});

const GAUGES: Record<string, BusGauge> = {
  switchyard_queue_depth: perQueue("Messages not yet handled to the end", ({ waiting, held }) => waiting + held),
  switchyard_queue_age_seconds: perQueue("How long the oldest untaken message has waited", ({ ageMs }) => ageMs / 1000),
  switchyard_stream_bytes: {
    help: "Size of one copy of each stream",
    labelNames: ["stream"],
    samples: ({ streams }) => streams.map(({ name, bytes }) => [{ stream: name }, bytes]),
  },
  switchyard_dead_letters: single(
    "Messages that kept failing, for as long as they are kept",
    ({ streams }) => streams.find(({ name }) => name === "dead-letters")?.messages,
  ),
  switchyard_streams_degraded: single(
    "Streams with fewer current copies than they should have",
    ({ streams }) => streams.filter(({ replicas, currentReplicas }) => currentReplicas < replicas).length,
  ),
};

/** The state of the bus as a whole. Every replica that exports it gives the same values. */
export function exportBusMetrics(bus: Bus, registry: Registry): void {
  let last: { until: number; survey: Promise<Survey | undefined> } | undefined;
  function recentSurvey(): Promise<Survey | undefined> {
    if (!last || last.until < Date.now()) {
      const survey = bus.isConnected() ? bus.upkeep.survey().catch(() => undefined) : Promise.resolve(undefined);
      last = { until: Date.now() + FRESH_MS, survey };
    }
    return last.survey;
  }
  for (const [name, { help, labelNames, samples }] of Object.entries(GAUGES)) {
    new Gauge({
      name,
      help,
      labelNames,
      registers: [registry],
      async collect(): Promise<void> {
        const survey = await recentSurvey();
        // No value is better than an old one, or than a zero.
        this.reset();
        this.remove({});
        for (const [labels, value] of survey ? samples(survey) : []) this.set(labels, value);
      },
    });
  }
}
