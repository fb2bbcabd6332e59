import { Counter, Gauge, Histogram, type ServiceContext } from "@switchyard/service";

export interface MatcherMetrics {
  decided: Counter<"matched">;
  matches: Counter;
  lookups: Counter<"result">;
  repositoryReads: Counter<"result">;
  delay: Histogram;
}

export function matcherMetrics({ bus, metrics }: ServiceContext<unknown>, pipelineCount: () => number): MatcherMetrics {
  const registers = [metrics];
  new Gauge({
    name: "switchyard_pipelines_indexed",
    help: "Pipelines in the match index",
    registers,
    collect() {
      this.set(pipelineCount());
    },
  });
  new Gauge({
    name: "switchyard_events_undecided",
    help: "Events that wait for a decision, by what they wait for",
    labelNames: ["queue"],
    registers,
    async collect() {
      if (!bus.isConnected()) return;
      const { toMatch: match, toLookUp: lookup } = bus.events;
      const read = Object.entries({ match, lookup, repository: bus.repositories.reads.due }).map(
        async ([queue, work]) => this.set({ queue }, await work.depth()),
      );
      await Promise.allSettled(read);
    },
  });
  return {
    decided: new Counter({
      name: "switchyard_events_decided_total",
      help: "Events decided, by whether any pipeline matched",
      labelNames: ["matched"],
      registers,
    }),
    matches: new Counter({ name: "switchyard_matches_total", help: "Pipelines that events matched", registers }),
    lookups: new Counter({
      name: "switchyard_lookups_total",
      help: "Events for which a forge was asked",
      labelNames: ["result"],
      registers,
    }),
    repositoryReads: new Counter({
      name: "switchyard_repository_reads_total",
      help: "Tries to read a repository's pipelines",
      labelNames: ["result"],
      registers,
    }),
    delay: new Histogram({
      name: "switchyard_decision_delay_seconds",
      help: "Time from an event's arrival to its decision",
      registers,
    }),
  };
}
