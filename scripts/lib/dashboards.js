const IN = 'namespace=~"$namespace"';

const of = (metric, filter) => `switchyard_${metric}{${[IN, filter].filter(Boolean).join(",")}}`;
const rate = (metric, by, filter) => `sum${by ? ` by (${by})` : ""} (rate(${of(metric, filter)}[$__rate_interval]))`;
const total = (metric, filter) => `round(sum(increase(${of(metric, filter)}[$__range])))`;
// Every replica reports the same state of the bus, so these take one replica's value, not the sum.
const shared = (metric, by = "", filter = "") => `max by (${by}) (${of(metric, filter)})`;
const quantiles = (metric, filter) =>
  Object.fromEntries(
    [50, 95, 99].map((percent) => [
      `p${percent}`,
      `histogram_quantile(${percent / 100}, ${rate(`${metric}_bucket`, "le", filter)})`,
    ]),
  );
const perProcess = (value) => `${value} and on (instance) ${of("bus_connected")}`;

const stat = (title, query, unit = "short") => ({ type: "stat", title, unit, queries: { [title]: query } });
const graph = (title, unit, queries) => ({ type: "timeseries", title, unit, queries });

/** Each has four figures, then graphs. A graph's queries are keyed by their legends. */
const DASHBOARDS = {
  overview: [
    stat("Events", total("events_received_total", 'duplicate="false"')),
    stat("Runs", total("runs_created_total")),
    stat("Failed runs", total("run_duration_seconds_count", 'status="failed"')),
    stat("Dead letters", shared("dead_letters")),
    graph("Runs ended", "ops", { "{{status}}": rate("run_duration_seconds_count", "status") }),
    graph("From event to first step", "s", quantiles("first_step_delay_seconds")),
    graph("Queue depth", "short", { "{{queue}} ({{consumer}})": shared("queue_depth", "queue, consumer") }),
    graph("Wait of the oldest queued message", "s", { "{{queue}}": shared("queue_age_seconds", "queue") }),
    graph("Replicas", "short", { "{{component}}": `sum by (component) (${of("service_info")})` }),
    graph("Largest streams", "bytes", { "{{stream}}": `topk(8, ${shared("stream_bytes", "stream")})` }),
    graph("Memory", "bytes", { "{{job}} {{instance}}": perProcess("process_resident_memory_bytes") }),
    graph("CPU", "percentunit", {
      "{{job}} {{instance}}": perProcess("rate(process_cpu_seconds_total[$__rate_interval])"),
    }),
  ],
  triggers: [
    stat("Pipelines", shared("pipelines_indexed")),
    stat("Webhooks", total("webhooks_total")),
    stat("Matches", total("matches_total")),
    stat("Events undecided", `sum(${shared("events_undecided", "queue")})`),
    graph("Events by source", "ops", { "{{source}}": rate("events_received_total", "source") }),
    graph("Events by type", "ops", { "{{type}}": rate("events_received_total", "type") }),
    graph("Replies to webhooks", "reqps", { "{{source}} {{status}}": rate("webhooks_total", "source, status") }),
    graph("Time to answer a webhook", "s", quantiles("http_request_duration_seconds", 'route=~"/hooks.*"')),
    graph("Events that matched a pipeline", "ops", { "matched: {{matched}}": rate("events_decided_total", "matched") }),
    graph("Outcomes of matches", "ops", { "{{outcome}}": rate("decisions_total", "outcome") }),
    graph("From event to decision", "s", quantiles("decision_delay_seconds")),
    graph("Redeliveries", "ops", { "{{source}}": rate("events_received_total", "source", 'duplicate="true"') }),
  ],
  executors: [
    stat("Executors", `sum(${of("service_info", 'component="executor"')})`),
    stat("Steps held", `sum(${of("steps_active")})`),
    stat("Steps ended", total("steps_finished_total")),
    stat("Steps adopted", total("steps_adopted_total")),
    graph("Steps ended", "ops", { "{{outcome}}": rate("steps_finished_total", "outcome") }),
    graph("Step duration", "s", quantiles("step_duration_seconds")),
    graph("Steps held by each executor", "short", { "{{instance}}": of("steps_active") }),
    graph("Steps queued or running in each pool", "short", {
      "{{consumer}}": shared("queue_depth", "consumer", 'queue="step-tasks"'),
    }),
    graph("Run duration", "s", quantiles("run_duration_seconds")),
    graph("Caches", "ops", { "{{result}}": rate("cache_operations_total", "result") }),
  ],
};

const datasource = { type: "prometheus", uid: "${datasource}" };

function panel({ type, title, unit, queries }, at) {
  const isStat = type === "stat";
  return {
    id: at + 1,
    type,
    title,
    datasource,
    gridPos: isStat
      ? { x: at * 6, y: 0, w: 6, h: 4 }
      : { x: (at % 2) * 12, y: 4 + (Math.floor(at / 2) - 2) * 8, w: 12, h: 8 },
    fieldConfig: {
      defaults: { unit, min: 0, color: { mode: isStat ? "fixed" : "palette-classic", fixedColor: "blue" } },
    },
    targets: Object.entries(queries).map(([legendFormat, expr], index) => ({
      refId: "ABC"[index],
      expr,
      legendFormat,
      instant: isStat,
    })),
  };
}

const VARIABLES = [
  { name: "datasource", label: "Prometheus", type: "datasource", query: "prometheus" },
  {
    name: "namespace",
    label: "Namespace",
    type: "query",
    datasource,
    query: "label_values(switchyard_bus_connected, namespace)",
    refresh: 2,
    includeAll: true,
    // This also matches series that have no namespace, as outside Kubernetes.
    allValue: ".*",
    current: { text: "All", value: "$__all" },
  },
];

/** Grafana's JSON for each dashboard, by file name. */
export const dashboards = Object.fromEntries(
  Object.entries(DASHBOARDS).map(([name, panels]) => [
    `${name}.json`,
    {
      uid: `switchyard-${name}`,
      title: `Switchyard / ${name[0].toUpperCase()}${name.slice(1)}`,
      tags: ["switchyard"],
      schemaVersion: 39,
      time: { from: "now-6h", to: "now" },
      refresh: "30s",
      graphTooltip: 1,
      links: [{ type: "dashboards", title: "Switchyard", tags: ["switchyard"], includeVars: true, keepTime: true }],
      templating: { list: VARIABLES },
      panels: panels.map(panel),
    },
  ]),
);
