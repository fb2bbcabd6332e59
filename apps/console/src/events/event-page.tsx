import type { EventView } from "@switchyard/api";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";
import { useResource } from "../api/queries.ts";
import { useAddress } from "../ui/address.ts";
import { CodeBlock, CopyButton } from "../ui/code.tsx";
import { asText, exactTime, plain, shortened } from "../ui/format.ts";
import { Card, Facts, Page, Scroller, Tabs } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Decisions } from "./decisions.tsx";
import { ReplayEvent } from "./replay.tsx";

const LONGEST_FIELD = 2000;
const MOST_FIELDS = 500;

export function EventPage({ id }: { id: string }): ReactNode {
  const query = useResource<EventView>(path`/events/${id}?payload=true`);
  return (
    <Page
      title={query.data?.type ?? "Event"}
      parent={["Events", "/events"]}
      actions={query.data && <ReplayEvent id={id} />}
    >
      <Loaded query={query}>
        {(event) => (
          <>
            <Card>
              <Facts
                look="strip"
                of={{
                  Received: exactTime(event.receivedAt),
                  Source: event.source,
                  "Sent by": event.sentBy,
                  "Replay of": event.replay && <Link href={path`/events/${event.replay.of}`}>an earlier event</Link>,
                  "Given by": event.causes?.slice(-1).map(({ runId, pipeline }) => (
                    <Link key={runId} href={path`/runs/${runId}`}>
                      a run of {pipeline}
                    </Link>
                  )),
                  Id: <code>{id}</code>,
                }}
              />
            </Card>
            <div className="columns uneven">
              <Decisions eventId={id} type={event.type} />
              <Content of={event} />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Fields({ of, label }: { of: object; label: string }): ReactNode {
  const all = Object.entries(of);
  if (all.length === 0) return <Empty title={`No ${label.toLowerCase()} were kept`} />;
  const shown = all
    .slice(0, MOST_FIELDS)
    .map(([name, value]) => [plain(name), <code key={name}>{shortened(asText(value), LONGEST_FIELD)}</code>]);
  return (
    <Scroller label={label} className="code">
      <Facts of={Object.fromEntries(shown)} />
      {all.length > MOST_FIELDS && <small>The payload has the rest.</small>}
    </Scroller>
  );
}

function Payload({ of }: { of: unknown }): ReactNode {
  const text = plain(JSON.stringify(of, null, 2));
  return (
    <div className="payload">
      <CopyButton text={text} what="the payload" />
      <CodeBlock text={text} name="payload.json" />
    </div>
  );
}

function Content({ of: { trigger, payload = null, headers = {} } }: { of: EventView }): ReactNode {
  const { params, linkWith } = useAddress();
  const views = [
    { name: "Fields", content: <Fields of={trigger} label="Fields" /> },
    { name: "Payload", content: <Payload of={payload} /> },
    { name: "Headers", content: <Fields of={headers} label="Headers" /> },
  ];
  const current = views.find(({ name }) => name.toLowerCase() === params.view) ?? views[0];
  const tabs = views.map(({ name }) => ({
    name,
    href: linkWith({ view: name.toLowerCase() }),
    isCurrent: name === current?.name,
  }));
  return (
    <Card>
      <Tabs label="Parts of the event" tabs={tabs} />
      {current?.content}
    </Card>
  );
}
