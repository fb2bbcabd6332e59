import type { RunView } from "@switchyard/api";
import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { LIVE_MS, usePage } from "../api/queries.ts";
import { useAddress } from "../ui/address.ts";
import { ChoiceFilter, choicesOf, NoMatch, useNames } from "../ui/filters.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { PagedTable } from "../ui/table.tsx";
import { RUN_COLUMNS } from "./runs-table.tsx";

const STATUSES: RunView["status"][] = ["queued", "waiting", "running", "succeeded", "failed", "cancelled"];

export function RunsPage(): ReactNode {
  const pipelines = useNames("/pipelines");
  return (
    <Page title="Runs" about="Each is one pipeline, started by one event.">
      <div className="row">
        <ChoiceFilter name="pipeline" label="Pipeline" choices={{ "": "All pipelines", ...choicesOf(pipelines) }} />
        <ChoiceFilter name="status" label="Status" choices={{ "": "Any status", ...choicesOf(STATUSES) }} />
      </div>
      <RunList />
    </Page>
  );
}

export function RunList({ of }: { of?: string }): ReactNode {
  const { pipeline, status, event, cursor } = useAddress().params;
  const runs = usePage<RunView>("/runs", { pipeline: of ?? pipeline, status, event, cursor }, LIVE_MS);
  const empty = (
    <Empty title="No runs yet" icon={Play}>
      <p>
        A run starts by hand, or when an event matches a pipeline. If you expected one,{" "}
        <Link href="/events">the event</Link> says why it did not start.
      </p>
    </Empty>
  );
  return (
    <Card>
      <PagedTable
        query={runs}
        columns={RUN_COLUMNS}
        keyOf={({ id }) => id}
        empty={pipeline || status || event ? <NoMatch things="runs" /> : empty}
      />
    </Card>
  );
}
