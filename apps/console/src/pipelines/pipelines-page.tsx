import type { DocumentSummary } from "@switchyard/api";
import { Plus, Workflow } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useMay } from "../api/caller.ts";
import { path } from "../api/client.ts";
import { SLOW_MS, useNamed } from "../api/queries.ts";
import { Copyable } from "../ui/code.tsx";
import { SearchFilter } from "../ui/filters.tsx";
import { Card, Page, Tags } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, NamedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";
import { eventTypesOf } from "./listens-to.ts";

export const StartsOn = ({ on }: { on: unknown }): ReactNode =>
  on ? <Tags of={eventTypesOf(on)} /> : <span className="muted">by hand only</span>;

const nameOf = ({ name, pausedBy }: DocumentSummary): ReactNode => (
  <span className="row">
    <Link className="row-link" href={path`/pipelines/${name}`}>
      {name}
    </Link>
    {pausedBy && <Status of="paused" />}
  </span>
);

const lastRunOf = ({ lastRun }: DocumentSummary): ReactNode =>
  lastRun ? (
    <Link href={path`/runs/${lastRun.id}`}>
      <Status of={lastRun.status} /> <Ago at={lastRun.createdAt} />
    </Link>
  ) : (
    <span className="muted">none</span>
  );

const COLUMNS: Column<DocumentSummary>[] = [
  { name: "Name", cell: nameOf },
  { name: "Starts on", cell: ({ on }) => <StartsOn on={on} /> },
  { name: "Last run", look: "fit", cell: lastRunOf },
  { name: "Revision", look: "fit", cell: ({ revision }) => revision },
  { name: "Saved", look: "fit", cell: ({ savedAt }) => <Ago at={savedAt} /> },
];

export const NoPipelines = (): ReactNode => (
  <Empty title="No pipelines yet" icon={Workflow}>
    <p>An admin can write one here, or store files with:</p>
    <Copyable text="switchyard apply FILE" />
  </Empty>
);

export function PipelinesPage(): ReactNode {
  const create = useMay("admin") && (
    <Link className="button primary" href="/new-pipeline">
      <Plus /> New pipeline
    </Link>
  );
  return (
    <Page title="Pipelines" about="Each says what starts it, and what it does." actions={create}>
      <div className="row">
        <SearchFilter label="Find a pipeline" />
      </div>
      <Card>
        <NamedTable
          query={useNamed<DocumentSummary>("/pipelines", SLOW_MS)}
          columns={COLUMNS}
          empty={<NoPipelines />}
        />
      </Card>
    </Page>
  );
}
