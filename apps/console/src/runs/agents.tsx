import type { RunDetail } from "@switchyard/api";
import type { ReactNode } from "react";
import { count } from "../ui/format.ts";
import { Card, Facts } from "../ui/layout.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

type Agent = RunDetail["agents"][number];
type Call = Agent["calls"][number] & { place: number };

const COLUMNS: Column<Call>[] = [
  {
    name: "Outcome",
    look: "fit",
    cell: ({ outcome }) =>
      outcome === "started" ? <Status of="pending" label="unanswered" /> : <Status of={outcome} />,
  },
  { name: "Tool", look: "fit", cell: ({ server, tool }) => `${server} / ${tool}` },
  { name: "Arguments", cell: (call) => <code>{call.arguments}</code> },
  { name: "When", look: "fit", cell: ({ at }) => <Ago at={at} /> },
];

export function Agents({ of }: { of: Agent[] }): ReactNode {
  if (of.length === 0) return null;
  return (
    <Card title="Agents">
      {of.map(({ stage, step, attempt, turns, inputTokens, outputTokens, stoppedBy, calls }) => (
        <div key={`${stage} ${step} ${attempt}`} className="agent">
          <Facts
            look="strip"
            of={{
              Step: step,
              Attempt: attempt > 1 && attempt,
              Turns: count(turns),
              "Tokens in": count(inputTokens),
              "Tokens out": count(outputTokens),
              "Tool calls": count(calls.length),
              "Stopped by": stoppedBy,
            }}
          />
          <Table
            items={calls.map((call, place) => ({ ...call, place }))}
            columns={COLUMNS}
            keyOf={({ place }) => place}
          />
        </div>
      ))}
    </Card>
  );
}
