import { type ReactNode, useEffect, useState } from "react";
import { duration, exactTime, fromNow } from "./format.ts";

export interface Span {
  startedAt?: string;
  endedAt?: string;
}

/** The time, with a new render this often. */
export function useNow(every: number | false): number {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = every ? setInterval(() => setTicks((ticks) => ticks + 1), every) : undefined;
    return () => clearInterval(timer);
  }, [every]);
  return Date.now();
}

export function Ago({ at }: { at: string }): ReactNode {
  const now = useNow(20_000);
  return (
    <time dateTime={at} title={exactTime(at)}>
      {fromNow(Date.parse(at), now)}
    </time>
  );
}

export function Took({ startedAt, endedAt }: Span): ReactNode {
  const now = useNow(startedAt && !endedAt ? 1000 : false);
  if (!startedAt) return null;
  return <span className="took">{duration((endedAt ? Date.parse(endedAt) : now) - Date.parse(startedAt))}</span>;
}
