import type { RunDetail } from "@switchyard/api";
import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";
import { useResource } from "../api/queries.ts";
import { LogPanel } from "../logs/log-panel.tsx";
import { useAddress } from "../ui/address.ts";
import { Options } from "../ui/filters.tsx";
import { plain, sentence } from "../ui/format.ts";
import { Card, Facts, Page, Tabs } from "../ui/layout.tsx";
import { Loaded, Notice } from "../ui/states.tsx";
import { Status, toneOf } from "../ui/status.tsx";
import { Ago, Took } from "../ui/time.tsx";
import { Agents } from "./agents.tsx";
import { Causes } from "./causes.tsx";
import { Gates, RunActions } from "./run-actions.tsx";
import { RunGraph } from "./run-graph.tsx";
import { stepTitle, Timeline } from "./timeline.tsx";

const DEEDS: Record<string, string> = { approve: "approved", reject: "rejected", retry: "retried" };
const ABOUT: Record<string, string> = {
  repo: "Repository",
  branch: "Branch",
  tag: "Tag",
  pullReq: "Pull request",
  commitSha: "Commit",
  actor: "Actor",
};

export function RunPage({ id }: { id: string }): ReactNode {
  const query = useResource<RunDetail>(path`/runs/${id}`, ({ endedAt }) => !endedAt && 1000);
  const { data } = query;
  return (
    <Page
      title={data ? `${data.pipeline} #${data.number}` : "Run"}
      parent={["Runs", "/runs"]}
      badge={data && <Status of={data.status} />}
      about={data?.status === "succeeded" && data.reason}
      actions={data && <RunActions run={data} />}
    >
      <Loaded query={query}>
        {(run) => (
          <>
            <Gates run={run} />
            {run.reason && run.status !== "succeeded" && run.waitingFor.length === 0 && (
              <Notice tone={toneOf(run.status)}>{sentence(run.reason)}</Notice>
            )}
            <Summary run={run} />
            <Steps run={run} />
            <Log run={run} />
            <Agents of={run.agents} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Summary({ run }: { run: RunDetail }): ReactNode {
  const { pipeline, revision, createdAt, startedAt, retryOf, cause, verdicts, origin, about = {} } = run;
  const decisions = verdicts.map(({ key, step, verdict, by, at, comment }) => (
    <p key={`${key} ${by} ${at}`}>
      <strong>{by}</strong> {DEEDS[verdict]} {step} <Ago at={at} />
      {comment && `: “${comment}”`}
    </p>
  ));
  return (
    <Card>
      <div className="causes">
        <Causes run={run} />
        <p className="muted">{plain(cause ?? "")}</p>
      </div>
      <Facts
        look="strip"
        of={{
          ...Object.fromEntries(
            Object.entries(about).map(([field, value]) => [
              ABOUT[field] ?? field,
              field === "commitSha" ? <code key={field}>{value.slice(0, 7)}</code> : plain(value),
            ]),
          ),
          File: origin && <code>{origin.file}</code>,
          Pipeline: revision > 0 && (
            <Link href={path`/pipelines/${pipeline}/revisions?revision=${revision}`}>
              {pipeline}, revision {revision}
            </Link>
          ),
          Created: <Ago at={createdAt} />,
          Took: startedAt && <Took {...run} />,
          "Retry of": retryOf && <Link href={path`/runs/${retryOf}`}>an earlier run</Link>,

          Decisions: decisions.length > 0 && decisions,
        }}
      />
    </Card>
  );
}

function Steps({ run }: { run: RunDetail }): ReactNode {
  const { params, linkWith } = useAddress();
  const isTimeline = params.view === "timeline";
  const tabs = [
    { name: "Graph", href: linkWith({ view: undefined }), isCurrent: !isTimeline },
    { name: "Timeline", href: linkWith({ view: "timeline" }), isCurrent: isTimeline },
  ];
  return (
    <Card>
      <Tabs label="Views of the steps" tabs={tabs} />
      {isTimeline ? <Timeline run={run} /> : <RunGraph run={run} />}
    </Card>
  );
}

function Log({ run }: { run: RunDetail }): ReactNode {
  const { params, change } = useAddress();
  const step = run.steps.find(({ key }) => key === params.step);
  const chooser = useRef<HTMLSelectElement>(null);
  useEffect(() => {
    if (params.step || params.line) chooser.current?.closest("section")?.scrollIntoView({ block: "nearest" });
  }, [params.step, params.line]);
  const aside = (
    <>
      {step && <Status of={step.status} />}
      <select
        ref={chooser}
        aria-label="Step"
        value={step?.key ?? ""}
        onChange={({ target }) => change({ step: target.value, line: undefined })}
      >
        <Options of={{ "": "All steps" }} />
        <Options of={Object.fromEntries(run.steps.map((each) => [each.key, stepTitle(each)]))} />
      </select>
    </>
  );
  return (
    <Card title="Log" aside={aside}>
      {step?.reason && (
        <Notice tone={toneOf(step.status)}>
          {sentence(step.reason)} {step.attempts > 1 && `It was tried ${step.attempts} times. `}
          {step.ignored && "The run went on without it."}
        </Notice>
      )}
      {step?.keptFrom && (
        <Notice>
          It succeeded in <Link href={path`/runs/${step.keptFrom}?step=${step.key}`}>an earlier run</Link>, which has
          its log.
        </Notice>
      )}
      <LogPanel key={step?.key} run={run} step={step?.key} />
    </Card>
  );
}
