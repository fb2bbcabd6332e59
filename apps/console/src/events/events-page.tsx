import type { EventView } from "@switchyard/api";
import { Pause, Zap } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";
import { LIVE_MS, SLOW_MS, usePage } from "../api/queries.ts";
import { useAddress } from "../ui/address.ts";
import { Copyable } from "../ui/code.tsx";
import { ChoiceFilter, choicesOf, NoMatch, PERIODS, SearchFilter, useNames } from "../ui/filters.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";
import { Digest } from "./digest.tsx";
import { ReplayRange } from "./replay.tsx";

function matchesOf({ id, matched }: EventView): ReactNode {
  if (!matched) return null;
  if (matched.length === 0) {
    return (
      <Link className="muted" href={path`/events/${id}`}>
        nothing: why?
      </Link>
    );
  }
  return matched.length > 2 ? `${matched[0]} and ${matched.length - 1} more` : matched.join(", ");
}

export const EventLink = ({ id, type }: Pick<EventView, "id" | "type">): ReactNode => (
  <Link className="row-link" href={path`/events/${id}`}>
    {type}
  </Link>
);

const COLUMNS: Column<EventView>[] = [
  { name: "Type", look: "fit", cell: (event) => <EventLink {...event} /> },
  { name: "About", cell: (event) => <Digest of={event} /> },
  { name: "Matched", look: "fit", cell: matchesOf },
  { name: "Source", look: "fit", cell: ({ source }) => source },
  { name: "Received", look: "fit", cell: ({ receivedAt }) => <Ago at={receivedAt} /> },
];

export const NoEvents = (): ReactNode => (
  <Empty title="No events yet" icon={Zap}>
    <p>
      Point a webhook at one of the <Link href="/sources">sources</Link>, or send one by hand:
    </p>
    <Copyable text="switchyard send push repo=acme/app branch=main" />
  </Empty>
);

export function EventsPage(): ReactNode {
  const { q, type, source, since, until, cursor } = useAddress().params;
  const [isLive, setLive] = useState(true);
  // A search may read far back, so it is repeated less often.
  const events = usePage<EventView>(
    "/events",
    { q, type, source, since, until, cursor },
    isLive && (q || source ? SLOW_MS : LIVE_MS),
  );
  const seen = events.data?.items ?? [];
  const types = [...useNames("/event-types"), ...seen.map((event) => event.type)].sort();
  const sources = [...useNames("/sources"), ...seen.map((event) => event.source)].sort();
  const actions = (
    <>
      {!cursor && (
        <button type="button" className="good" title={isLive ? "Pause" : "Go on"} onClick={() => setLive(!isLive)}>
          {isLive ? <span className="pulse" /> : <Pause />} {isLive ? "Live" : "Paused"}
        </button>
      )}
      <ReplayRange types={types} sources={sources} />
    </>
  );
  return (
    <Page title="Events" about="Open one to see why each pipeline did or did not start." actions={actions}>
      <div className="row">
        <SearchFilter label="Search events" />
        <ChoiceFilter name="type" label="Type" choices={{ "": "All types", ...choicesOf(types) }} />
        <ChoiceFilter name="source" label="Source" choices={{ "": "All sources", ...choicesOf(sources) }} />
        <ChoiceFilter name="since" label="Period" choices={{ "": "Any time", ...PERIODS }} />
      </div>
      <Card>
        <PagedTable
          query={events}
          columns={COLUMNS}
          keyOf={({ id }) => id}
          empty={q || type || source || since || until ? <NoMatch things="events" /> : <NoEvents />}
        />
      </Card>
    </Page>
  );
}
