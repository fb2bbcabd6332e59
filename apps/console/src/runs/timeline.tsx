import type { RunView } from "@switchyard/api";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useAddress } from "../ui/address.ts";
import { duration } from "../ui/format.ts";
import { Scroller } from "../ui/layout.tsx";
import { StatusIcon, toneOf } from "../ui/status.tsx";
import { type Span, Took, useNow } from "../ui/time.tsx";

export const stepTitle = ({ stage, name }: RunView["steps"][number]): string => (stage ? `${stage} / ${name}` : name);

export function Timeline({ run }: { run: RunView }): ReactNode {
  const { linkWith } = useAddress();
  const now = useNow(run.endedAt ? false : 1000);
  const timeOf = (at: string | undefined): number => (at ? Date.parse(at) : now);
  const start = timeOf(run.startedAt ?? run.createdAt);
  const length = Math.max(1, timeOf(run.endedAt) - start);
  const share = (milliseconds: number): string => `${Math.min(100, Math.max(0, (100 * milliseconds) / length))}%`;
  const barOf = ({ startedAt, endedAt }: Span): object => ({
    left: share(timeOf(startedAt) - start),
    width: share(timeOf(endedAt) - timeOf(startedAt)),
  });
  return (
    <Scroller label="Timeline of steps" className="timeline">
      <ol>
        <li className="ruler" aria-hidden>
          <span>
            <span>0s</span>
            <span>{duration(length / 2)}</span>
            <span>{duration(length)}</span>
          </span>
        </li>
        {run.steps.map((step) => (
          <li key={step.key} className={toneOf(step.status)}>
            <Link href={linkWith({ step: step.key, line: undefined })} replace title={stepTitle(step)}>
              <StatusIcon of={step.status} />
              <span className="name">{stepTitle(step)}</span>
            </Link>
            <span className="track">{step.startedAt && !step.keptFrom && <i style={barOf(step)} />}</span>
            <Took {...step} />
          </li>
        ))}
      </ol>
    </Scroller>
  );
}
