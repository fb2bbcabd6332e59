import type { Overview, Page as PageOf, RunView } from "@switchyard/api";
import type { UseQueryResult } from "@tanstack/react-query";
import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useMay } from "../api/caller.ts";
import { path, withQuery } from "../api/client.ts";
import { usePage, useResource } from "../api/queries.ts";
import { NoEvents } from "../events/events-page.tsx";
import { gistOf, RunLink } from "../runs/runs-table.tsx";
import { useAddress } from "../ui/address.ts";
import { BarChart, type Series } from "../ui/bar-chart.tsx";
import { ChoiceFilter, PERIODS } from "../ui/filters.tsx";
import { count } from "../ui/format.ts";
import { Card, Page } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import type { Tone } from "../ui/status.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

const REFRESH_MS = 5000;

const RUNS: Series<"succeeded" | "failed" | "cancelled" | "active">[] = [
  { key: "succeeded", name: "Succeeded", tone: "good" },
  { key: "failed", name: "Failed", tone: "bad" },
  { key: "cancelled", name: "Cancelled", tone: "quiet" },
  { key: "active", name: "Under way", tone: "info" },
];

const RUN_COLUMNS: Column<RunView>[] = [
  { name: "Run", look: "fit", cell: (run) => <RunLink {...run} /> },
  { name: "Why", cell: (run) => <span className="muted clamped">{gistOf(run)}</span> },
  { name: "Created", look: "fit", cell: ({ createdAt }) => <Ago at={createdAt} /> },
];

const FAILING_COLUMNS: Column<Overview["failing"][number]>[] = [
  {
    name: "Pipeline",
    look: "fit",
    cell: ({ pipeline }) => (
      <Link className="row-link" href={path`/runs?status=failed&pipeline=${pipeline}`}>
        {pipeline}
      </Link>
    ),
  },
  {
    name: "Share of runs",
    cell: ({ failed, runs }) => (
      <div className="track bad">
        <i style={{ width: `${(100 * failed) / runs}%` }} />
      </div>
    ),
  },
  { name: "Failed", look: "fit", cell: ({ failed, runs }) => `${count(failed)} of ${count(runs)}` },
];

const useLatest = (status: string): UseQueryResult<PageOf<RunView>> =>
  usePage("/runs", { status, limit: 5 }, REFRESH_MS);

function LatestRuns(props: {
  title: string;
  status: string;
  none: string;
  query: ReturnType<typeof useLatest>;
}): ReactNode {
  const { title, status, none, query } = props;
  return (
    <Card title={title} aside={query.data?.next && <Link href={`/runs?status=${status}`}>See all</Link>}>
      <Loaded query={query}>
        {({ items }) => (
          <Table
            items={items}
            columns={RUN_COLUMNS}
            keyOf={({ id }) => id}
            empty={<Empty title={none} icon={CircleCheck} />}
          />
        )}
      </Loaded>
    </Card>
  );
}

function Figures({ of: { totals, waiting, refused, deadLetters }, since }: { of: Overview; since: string }): ReactNode {
  const mayOpenLetters = useMay("operator");
  const figures: [string, number, string | false, Tone?][] = [
    ["Events", totals.events, withQuery("/events", { since })],
    ["Runs", RUNS.reduce((sum, { key }) => sum + totals[key], 0), "/runs"],
    ["Failed", totals.failed, "/runs?status=failed", "bad"],
    ["Waiting", waiting, "/runs?status=waiting", "warn"],
    ["Refused", refused, "/refusals", "warn"],
    ["Dead letters", deadLetters, mayOpenLetters && "/dead-letters", "bad"],
  ];
  return (
    <div className="figures">
      {figures.map(([name, amount, href, tone = ""]) => {
        const className = `card figure ${amount > 0 ? tone : ""}`;
        const face = (
          <>
            {name} <b>{count(amount)}</b>
          </>
        );
        return href ? (
          <Link key={name} href={href} className={className}>
            {face}
          </Link>
        ) : (
          <p key={name} className={className}>
            {face}
          </p>
        );
      })}
    </div>
  );
}

export function OverviewPage(): ReactNode {
  const { since = "24h" } = useAddress().params;
  const query = useResource<Overview>(withQuery("/overview", { since }), () => REFRESH_MS);
  const [waiting, failed] = [useLatest("waiting"), useLatest("failed")];
  const isNew = usePage("/events", { limit: 1 }, REFRESH_MS).data?.items.length === 0;
  return (
    <Page title="Overview" actions={<ChoiceFilter name="since" label="Period" choices={PERIODS} initial="24h" />}>
      <Loaded query={query}>
        {(overview) => (
          <>
            <Figures of={overview} since={since} />
            {isNew && (
              <Card>
                <NoEvents />
              </Card>
            )}
            <div className="columns">
              <Card title="Events">
                <BarChart
                  label="Events over time"
                  buckets={overview.buckets}
                  series={[{ key: "events", name: "Received", tone: "info" }]}
                />
              </Card>
              <Card title="Runs">
                <BarChart label="Runs over time" buckets={overview.buckets} series={RUNS} />
              </Card>
              <div className="stack">
                <LatestRuns title="Waiting for a person" status="waiting" query={waiting} none="Nothing waits" />
                {overview.failing.length > 0 && (
                  <Card title="Pipelines that fail">
                    <Table items={overview.failing} columns={FAILING_COLUMNS} keyOf={({ pipeline }) => pipeline} />
                  </Card>
                )}
              </div>
              <LatestRuns title="Latest failures" status="failed" query={failed} none="No run has failed" />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}
