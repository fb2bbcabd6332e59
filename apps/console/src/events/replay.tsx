import type { RangeReplay, ReplayedEvent } from "@switchyard/api";
import { History } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { path, post, request } from "../api/client.ts";
import { Action, type Values } from "../ui/action.tsx";
import { useAddress } from "../ui/address.ts";
import { Field } from "../ui/field.tsx";
import { choicesOf, useNames } from "../ui/filters.tsx";
import { count, counted } from "../ui/format.ts";
import { Facts } from "../ui/layout.tsx";
import { Notice } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";

const UNFORESEEN = "Debounce, limits and concurrency may still hold a run back.";

const PipelineField = (): ReactNode => (
  <Field name="pipeline" label="To" choices={{ "": "Every pipeline", ...choicesOf(useNames("/pipelines")) }} />
);

function Forecast({ of: { decisions } }: { of: ReplayedEvent }): ReactNode {
  if (decisions.length === 0) return <Notice>No stored pipeline matches it, so nothing would start.</Notice>;
  return (
    <>
      {decisions.map(({ pipeline, outcome, reason, ranBefore }) => (
        <div key={pipeline}>
          <Status of={outcome} label={outcome === "started" ? "would start" : outcome} /> <strong>{pipeline}</strong>
          {ranBefore && ", which already ran for it"}
          <p className="muted">{reason}</p>
        </div>
      ))}
      <small>{UNFORESEEN}</small>
    </>
  );
}

export function ReplayEvent({ id }: { id: string }): ReactNode {
  const [, navigate] = useLocation();
  const replay = (body: object): Promise<ReplayedEvent> => post(path`/events/${id}/replay`, body);
  return (
    <Action
      needs="operator"
      label="Replay"
      icon={History}
      title="Replay this event"
      done="Replayed; this is the copy"
      rehearse={async (values) => <Forecast of={await replay({ ...values, dryRun: true })} />}
      perform={async (values) => navigate(path`/events/${(await replay(values)).id ?? id}`)}
    >
      <p>A copy goes to the pipelines as they are now.</p>
      <PipelineField />
    </Action>
  );
}

interface Tally {
  events: number;
  /** By pipeline. */
  runs: Map<string, number>;
  repeats: number;
}

function Totals({ of: { events, runs, repeats }, verb }: { of: Tally; verb: string }): ReactNode {
  const total = [...runs.values()].reduce((sum, amount) => sum + amount, 0);
  return (
    <>
      <Notice tone={repeats > 0 ? "warn" : "info"}>
        <strong>
          {counted(events, "event")} {verb} {counted(total, "run")}.
        </strong>{" "}
        {repeats > 0 && `${count(repeats)} of those already ran once. `}
        {total > 0 && UNFORESEEN}
      </Notice>
      {total > 0 && (
        <Facts of={Object.fromEntries([...runs].map(([name, amount]) => [name, counted(amount, "run")]))} />
      )}
    </>
  );
}

const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

export function ReplayRange({ types, sources }: { types: string[]; sources: string[] }): ReactNode {
  const { type, source, since = "1h" } = useAddress().params;
  // Kept until a replay is through, so that trying again after a fault repeats no event.
  const [key, setKey] = useState(newKey);
  const [progress, setProgress] = useState<number>();

  async function replay(values: Values, dryRun: boolean, signal: AbortSignal): Promise<Tally> {
    const tally: Tally = { events: 0, runs: new Map(), repeats: 0 };
    try {
      for (let cursor: string | undefined, isLast = false; !isLast; isLast = cursor === undefined) {
        const call = {
          method: "POST",
          body: { ...values, dryRun, cursor },
          headers: { "idempotency-key": key },
          signal,
        };
        const { items, next }: RangeReplay = await request("/replays", call);
        const starts = items.flatMap(({ decisions }) => decisions).filter(({ outcome }) => outcome === "started");
        for (const { pipeline } of starts) tally.runs.set(pipeline, (tally.runs.get(pipeline) ?? 0) + 1);
        tally.repeats += starts.filter(({ ranBefore }) => ranBefore).length;
        tally.events += items.length;
        setProgress(tally.events);
        cursor = next ?? undefined;
      }
    } finally {
      setProgress(undefined);
    }
    if (!dryRun) setKey(newKey());
    return tally;
  }

  return (
    <Action
      needs="operator"
      label="Replay a range"
      icon={History}
      title="Replay a range of events"
      mustRehearse
      rehearse={async (values, signal) => <Totals of={await replay(values, true, signal)} verb="would start" />}
      perform={(values, signal) => replay(values, false, signal)}
      result={(tally) => <Totals of={tally} verb="replayed, for" />}
    >
      <p>Copies go out oldest first. A dry run comes first, and starts nothing.</p>
      <div className="pair">
        <Field name="since" label="From" defaultValue={since} hint="A time ago, such as 2h" required />
        <Field name="until" label="Until" placeholder="Now" hint="Or as 2026-01-31T09:00:00Z" />
        <Field name="type" label="Type" defaultValue={type} choices={{ "": "All types", ...choicesOf(types) }} />
        <Field
          name="source"
          label="Source"
          defaultValue={source}
          choices={{ "": "All sources", ...choicesOf(sources) }}
        />
      </div>
      <PipelineField />
      {progress !== undefined && <p role="status">{counted(progress, "event")} so far. Closing this stops it.</p>}
    </Action>
  );
}
