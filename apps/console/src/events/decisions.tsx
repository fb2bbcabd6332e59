// biome-ignore-all lint/suspicious/noArrayIndexKey: entries have only their order
import type { DecisionPage, DecisionView } from "@switchyard/api";
import { Check, X } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useMay } from "../api/caller.ts";
import { path, withQuery } from "../api/client.ts";
import { useResource } from "../api/queries.ts";
import { useAddress } from "../ui/address.ts";
import { ChoiceFilter, choicesOf, useNames } from "../ui/filters.tsx";
import { plain, sentence } from "../ui/format.ts";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { Pager } from "../ui/table.tsx";

export function Decisions({ eventId, type }: { eventId: string; type: string }): ReactNode {
  const { pipeline, cursor } = useAddress().params;
  const route = withQuery(path`/events/${eventId}/decisions`, { pipeline, cursor });
  const query = useResource<DecisionPage>(route, ({ decided }) => !decided && 1000);
  const stored = useNames("/pipelines");
  const choices = { "": "All that listen", ...choicesOf(stored) };
  return (
    <Card title="Decisions" aside={<ChoiceFilter name="pipeline" label="Ask about a pipeline" choices={choices} />}>
      <Loaded query={query}>
        {({ items, next, decided }) => (
          <>
            {items.map((decision) => (
              <Decision key={decision.pipeline} of={decision} isStored={stored.includes(decision.pipeline)} />
            ))}
            {!decided && (
              <Empty title="Not decided yet">
                <p>
                  A debounce holds an event until its window closes. Otherwise, if this lasts, check that the matcher
                  and the dispatcher run.
                </p>
              </Empty>
            )}
            {decided && items.length === 0 && !next && (
              <Empty title={`No pipeline was listening to ${type}`}>
                <p>
                  Add it to the <code>on:</code> of a <Link href="/pipelines">pipeline</Link>, then replay this event.
                </p>
              </Empty>
            )}
            <Pager next={next} words={["First", "More"]} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function Decision({ of, isStored }: { of: DecisionView; isStored: boolean }): ReactNode {
  const { pipeline, outcome, reason, runId, revision, entries, notes } = of;
  const verb = useMay("admin") ? "Edit" : "View";
  return (
    <article className="decision" aria-label={pipeline}>
      <div className="row">
        <Status of={outcome} />
        <h3>{isStored ? <Link href={path`/pipelines/${pipeline}`}>{pipeline}</Link> : pipeline}</h3>
        {revision !== undefined && <small>revision {revision}</small>}
        {runId ? (
          <Link href={path`/runs/${runId}`}>Open the run</Link>
        ) : isStored ? (
          <Link href={path`/pipelines/${pipeline}/editor`}>{verb} the pipeline</Link>
        ) : (
          <span />
        )}
      </div>
      <p className="muted">{plain([reason, ...(notes ?? [])].join("; "))}</p>
      {entries.map((entry, place) => (
        <Clauses
          key={place}
          entry={entry}
          caption={entries.length > 1 && `${entry.event}, entry ${place + 1} of ${entries.length}`}
        />
      ))}
    </article>
  );
}

function Clauses({
  entry: { clauses },
  caption,
}: {
  entry: DecisionView["entries"][number];
  caption: ReactNode;
}): ReactNode {
  if (clauses.length === 0) return null;
  return (
    <table className="clauses">
      {caption && <caption>{caption}</caption>}
      <thead>
        <tr>
          <th scope="col">Filter</th>
          <th scope="col">Wanted</th>
          <th scope="col">Saw</th>
        </tr>
      </thead>
      <tbody>
        {clauses.map(({ filter, wanted, saw, passed, reason }) => {
          const Icon = passed ? Check : X;
          return (
            <tr key={reason} className={passed ? "good" : "bad"} title={sentence(reason)}>
              <th scope="row">
                <span>
                  <Icon role="img" aria-label={passed ? "passed" : "failed"} /> <code>{filter}</code>
                </span>
              </th>
              <td data-name="wanted">
                <code>{wanted}</code>
              </td>
              <td data-name="saw">{saw === undefined ? <em>no such field</em> : <code>{plain(saw)}</code>}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
