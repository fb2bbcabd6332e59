import type { DecisionPage, DocumentView, EventView, Page } from "@switchyard/api";
import { useQuery } from "@tanstack/react-query";
import { Zap } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path, request } from "../api/client.ts";
import { SLOW_MS } from "../api/queries.ts";
import { Digest } from "../events/digest.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";
import { eventTypesOf } from "./listens-to.ts";

const LATEST = 20;

type Decided = EventView & { decision: DecisionPage["items"][number] | undefined };

async function latestHeard(name: string, types: string[], signal: AbortSignal): Promise<Decided[]> {
  const pages = await Promise.all(
    types.map((type) => request<Page<EventView>>(path`/events?type=${type}&limit=${LATEST}`, { signal })),
  );
  const events = pages
    .flatMap(({ items }) => items)
    .sort((one, other) => other.receivedAt.localeCompare(one.receivedAt));
  return Promise.all(
    events.slice(0, LATEST).map(async (event) => {
      const { items } = await request<DecisionPage>(path`/events/${event.id}/decisions?pipeline=${name}`, { signal });
      return { ...event, decision: items[0] };
    }),
  );
}

/** "Why did it not run?", asked from the pipeline's side. */
export function Heard({ pipeline: { name, on } }: { pipeline: DocumentView }): ReactNode {
  const types = eventTypesOf(on);
  const query = useQuery({
    queryKey: ["heard", name, types],
    queryFn: ({ signal }) => latestHeard(name, types, signal),
    refetchInterval: SLOW_MS,
  });
  const columns: Column<Decided>[] = [
    { name: "Outcome", look: "fit", cell: ({ decision }) => <Status of={decision?.outcome ?? "pending"} /> },
    {
      name: "Event",
      look: "fit",
      cell: ({ id, type }) => (
        <Link className="row-link" href={path`/events/${id}?pipeline=${name}`}>
          {type}
        </Link>
      ),
    },
    { name: "About", cell: (event) => <Digest of={event} /> },
    { name: "Why", cell: ({ decision }) => <span className="muted clamped">{decision?.reason}</span> },
    { name: "Received", look: "fit", cell: ({ receivedAt }) => <Ago at={receivedAt} /> },
  ];
  const empty =
    types.length === 0 ? (
      <Empty title="It listens to no event" icon={Zap}>
        <p>
          Give it an <code>on:</code> in the editor.
        </p>
      </Empty>
    ) : (
      <Empty title={`No ${types.join(" or ")} event is stored`} icon={Zap}>
        <p>
          If one was sent, look among the <Link href="/refusals">refused deliveries</Link>.
        </p>
      </Empty>
    );
  return (
    <Card title="The latest events of the types that it listens to">
      <Loaded query={query}>
        {(items) => <Table items={items} columns={columns} keyOf={({ id }) => id} empty={empty} />}
      </Loaded>
    </Card>
  );
}
