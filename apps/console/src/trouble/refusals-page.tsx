import type { RefusalView } from "@switchyard/api";
import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { SLOW_MS, usePage } from "../api/queries.ts";
import { useAddress } from "../ui/address.ts";
import { ChoiceFilter, choicesOf, NoMatch, useNames } from "../ui/filters.tsx";
import { count } from "../ui/format.ts";
import { Card, Page, Tags } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

const KINDS = {
  "": "All that were refused",
  401: "Wrong signature or token",
  404: "No such source",
  413: "Too large",
  422: "Bad body",
  200: "Ignored, such as pings",
};

const whyOf = ({ reason, alike, headers = {} }: RefusalView): ReactNode => (
  <>
    <p>
      {reason} {Boolean(alike) && <small>and {count(alike ?? 0)} more like it</small>}
    </p>
    <Tags of={Object.entries(headers).map((pair) => pair.join(": "))} />
  </>
);

const COLUMNS: Column<RefusalView>[] = [
  {
    name: "Reply",
    look: "fit",
    cell: ({ status }) => <Status of={status >= 400 ? "refused" : "skipped"} label={String(status)} />,
  },
  { name: "Source", look: "fit", cell: ({ source }) => source },
  { name: "Why", cell: whyOf },
  { name: "From", look: "fit", cell: ({ address }) => address },
  { name: "When", look: "fit", cell: ({ at }) => <Ago at={at} /> },
];

export function RefusalsPage(): ReactNode {
  const { source, status, cursor } = useAddress().params;
  const refusals = usePage<RefusalView>("/refusals", { source, status, cursor }, SLOW_MS);
  const empty = (
    <Empty title="No delivery was refused" icon={ShieldCheck}>
      <p>
        If an event is missing, it did not arrive. Compare the sender's URL with the{" "}
        <Link href="/sources">source's</Link>.
      </p>
    </Empty>
  );
  return (
    <Page title="Refused deliveries" about="Webhooks that gave no event. Their bodies and credentials are not kept.">
      <div className="row">
        <ChoiceFilter
          name="source"
          label="Source"
          choices={{ "": "All sources", ...choicesOf(useNames("/sources")) }}
        />
        <ChoiceFilter name="status" label="Kind" choices={KINDS} />
      </div>
      <Card>
        <PagedTable
          query={refusals}
          columns={COLUMNS}
          keyOf={({ id }) => id}
          empty={source || status ? <NoMatch things="deliveries" /> : empty}
        />
      </Card>
    </Page>
  );
}
