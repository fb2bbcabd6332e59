import type { AuditView } from "@switchyard/api";
import { ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";
import { usePage } from "../api/queries.ts";
import { useAddress } from "../ui/address.ts";
import { NoMatch, SearchFilter } from "../ui/filters.tsx";
import { Card, Page, Tags } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

const KINDS_WITH_PAGES = ["run", "event", "pipeline"];

function targetOf({ action, target }: AuditView): ReactNode {
  const kind = KINDS_WITH_PAGES.find((each) => action.startsWith(`${each}.`));
  return kind && target ? <Link href={path`/${kind}s/${target}`}>{target}</Link> : target;
}

const actorOf = ({ actor }: AuditView): ReactNode =>
  actor.startsWith("run:") ? (
    <Link href={path`/runs/${actor.slice(4)}`} title={actor}>
      a run
    </Link>
  ) : (
    <span className="subject" title={actor}>
      {actor}
    </span>
  );

const resultOf = ({ status }: AuditView): ReactNode =>
  status && <Status of={status < 400 ? "succeeded" : status === 403 ? "refused" : "failed"} label={String(status)} />;

const COLUMNS: Column<AuditView>[] = [
  { name: "Action", look: "fit", cell: ({ action }) => <strong>{action}</strong> },
  { name: "Result", look: "fit", cell: resultOf },
  { name: "Target", look: "fit", cell: (entry) => <span className="subject">{targetOf(entry)}</span> },
  { name: "Actor", look: "fit", cell: actorOf },
  { name: "Details", cell: ({ details = {} }) => <Tags of={Object.entries(details).map((pair) => pair.join(": "))} /> },
  { name: "When", look: "fit", cell: ({ at }) => <Ago at={at} /> },
];

export function AuditPage(): ReactNode {
  const { actor, action, target, cursor } = useAddress().params;
  const entries = usePage<AuditView>("/audit", { actor, action, target, cursor });
  const empty =
    actor || action || target ? (
      <NoMatch things="entries" />
    ) : (
      <Empty title="Nothing has been changed yet" icon={ScrollText} />
    );
  return (
    <Page title="Audit" about="Every change, and every use of a secret.">
      <div className="row">
        <SearchFilter name="actor" label="Actor, such as admin" />
        <SearchFilter name="action" label="Action, such as secret.use" />
        <SearchFilter name="target" label="Target" />
      </div>
      <Card>
        <PagedTable query={entries} columns={COLUMNS} keyOf={({ id }) => id} empty={empty} />
      </Card>
    </Page>
  );
}
