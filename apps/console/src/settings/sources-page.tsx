import type { SourceView } from "@switchyard/api";
import { Webhook } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";
import { SLOW_MS, useNamed } from "../api/queries.ts";
import { Copyable } from "../ui/code.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, NamedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

function lastDeliveryOf({ name, lastDelivery }: SourceView): ReactNode {
  if (!lastDelivery) return <span className="muted">No delivery yet</span>;
  const { status, reason, at } = lastDelivery;
  const [look, label, href] =
    status >= 400
      ? ["refused", "refused", path`/refusals?source=${name}`]
      : status === 200
        ? ["skipped", "ignored", path`/refusals?source=${name}&status=200`]
        : ["succeeded", "accepted", path`/events?source=${name}`];
  return (
    <>
      <Link href={href}>
        <Status of={look} label={label} /> <Ago at={at} />
      </Link>
      {reason && <small className="clamped">{reason}</small>}
    </>
  );
}

const nameOf = ({ name }: SourceView): ReactNode => (
  <Link className="row-link" href={path`/events?source=${name}`}>
    {name}
  </Link>
);

const COLUMNS: Column<SourceView>[] = [
  { name: "Name", look: "fit", cell: nameOf },
  { name: "Type", look: "fit", cell: ({ type }) => type },
  {
    name: "Webhook URL",
    cell: (source) => (
      <Copyable text={source.url ?? location.origin + source.path} what={`the URL of ${source.name}`} />
    ),
  },
  { name: "Last delivery", cell: lastDeliveryOf },
];

export function SourcesPage(): ReactNode {
  const empty = (
    <Empty title="No sources are known" icon={Webhook}>
      <p>The ingest service announces them when it starts. Check that it runs.</p>
    </Empty>
  );
  return (
    <Page title="Sources" about="Where webhooks come in. The config file declares them.">
      <Card>
        <NamedTable query={useNamed<SourceView>("/sources", SLOW_MS)} columns={COLUMNS} empty={empty} />
      </Card>
    </Page>
  );
}
