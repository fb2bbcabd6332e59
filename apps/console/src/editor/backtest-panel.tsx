import type { Backtest, BacktestLine } from "@switchyard/api";
import { useMutation } from "@tanstack/react-query";
import { FlaskConical } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Link } from "wouter";
import { jsonLines, path, type Query, send, withQuery } from "../api/client.ts";
import { BarChart, type Series } from "../ui/bar-chart.tsx";
import { Options, PERIODS } from "../ui/filters.tsx";
import { count, counted, sentence } from "../ui/format.ts";
import { Card, Facts, Scroller } from "../ui/layout.tsx";
import { Empty, Fault, Notice } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { Ago } from "../ui/time.tsx";

const SERIES: Series<"draft" | "stored">[] = [
  { key: "draft", name: "This draft", tone: "info" },
  { key: "stored", name: "As stored", tone: "quiet" },
];

interface PanelProps {
  name: string;
  text: string;
  query: Query;
}

export function BacktestPanel({ name, text, query }: PanelProps): ReactNode {
  const [since, setSince] = useState("7d");
  const [progress, setProgress] = useState<BacktestLine["progress"]>();
  const stopper = useRef<AbortController>(undefined);
  useEffect(() => () => stopper.current?.abort(), []);
  const { mutate, data, error, variables, isPending, isIdle } = useMutation({
    async mutationFn(tried: { text: string; since: string }): Promise<Backtest> {
      stopper.current = new AbortController();
      setProgress(undefined);
      const call = {
        method: "POST",
        body: tried.text,
        headers: { accept: "application/x-ndjson" },
        signal: stopper.current.signal,
      };
      const reply = await send(withQuery(path`/pipelines/${name}/backtest`, { ...query, since: tried.since }), call);
      for await (const line of jsonLines<BacktestLine>(reply)) {
        if (line.result) return line.result;
        if (line.problem) throw new Error(line.problem.detail);
        setProgress(line.progress);
      }
      throw new Error("the backtest was cut short; run it again");
    },
  });
  const tools = (
    <>
      <select aria-label="Period" value={since} onChange={({ target }) => setSince(target.value)}>
        <Options of={PERIODS} />
      </select>
      <button type="button" disabled={isPending} onClick={() => mutate({ text, since })}>
        <FlaskConical /> Backtest
      </button>
    </>
  );
  return (
    <Card title="What it would do" aside={tools}>
      {isIdle && (
        <Empty title="Try it on the stored events" icon={FlaskConical}>
          <p>
            A backtest counts the runs that this text would have started, after debounce and limits. It starts nothing.
          </p>
        </Empty>
      )}
      {isPending && (
        <div className="padded">
          <progress aria-label="Events read" value={progress?.done} max={progress?.total} />
        </div>
      )}
      <Fault error={error} />
      {data && (variables?.text !== text || variables.since !== since) && (
        <Notice tone="warn">This is from before your last change.</Notice>
      )}
      {data && <Result of={data} name={name} />}
    </Card>
  );
}

function Result({ of, name }: { of: Backtest; name: string }): ReactNode {
  const { events, matched, wouldStart, stored, buckets, differences, notes } = of;
  const differing = of.added + of.removed;
  const figures = { "Would start": wouldStart, "As stored": stored?.wouldStart, Matched: matched };
  return (
    <div className="backtest">
      <div className="figures" role="status">
        {Object.entries(figures).map(([label, amount]) => (
          <p key={label} className="figure">
            {label} <b>{amount === undefined ? "–" : count(amount)}</b>
          </p>
        ))}
      </div>
      <BarChart label="Runs over time" buckets={buckets} series={stored ? SERIES : SERIES.slice(0, 1)} isSideBySide />
      <Facts
        look="strip"
        of={{
          "Events read": count(events),
          Debounced: count(of.debounced),
          Limited: count(of.limited),
          Skipped: count(of.skipped),
          Errors: of.errors > 0 && count(of.errors),
        }}
      />
      {notes.map((note) => (
        <Notice key={note}>{sentence(note)}</Notice>
      ))}
      {stored && (
        <Scroller label="Differences" className="differences">
          <ul>
            <li>
              <strong>
                {differing === 0
                  ? "No event has another outcome"
                  : `${counted(differing, "event")} with another outcome`}
              </strong>
              {differing > differences.length && `; ${differences.length} of the newest are listed`}
            </li>
            {differences.map((each) => (
              <li key={each.eventId ?? each.receivedAt}>
                <div className="row">
                  {each.eventId ? (
                    <Link href={path`/events/${each.eventId}?pipeline=${name}`}>{each.type}</Link>
                  ) : (
                    each.type
                  )}
                  <Status of={each.stored.outcome} /> → <Status of={each.draft.outcome} />
                  <small>
                    <Ago at={each.receivedAt} />
                  </small>
                </div>
                <small>{each.draft.reason}</small>
              </li>
            ))}
          </ul>
        </Scroller>
      )}
    </div>
  );
}
