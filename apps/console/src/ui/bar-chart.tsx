import { type ReactNode, useState } from "react";
import { count } from "./format.ts";
import type { Tone } from "./status.tsx";

export interface Series<Key> {
  key: Key;
  name: string;
  tone: Tone;
}

interface ChartProps<Key extends string> {
  label: string;
  buckets: ({ at: string } & Record<Key, number>)[];
  series: Series<Key>[];
  /** Else they are stacked. */
  isSideBySide?: boolean;
}

const moment = new Intl.DateTimeFormat(undefined, {
  month: "short",
  day: "numeric",
  hour: "numeric",
  minute: "2-digit",
});
const sum = (amounts: number[]): number => amounts.reduce((total, amount) => total + amount, 0);

/** A round number, at least this one, whose half is whole. */
function ceilingOver(highest: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(highest - 1, 1)));
  return unit * ([2, 4, 6, 8].find((step) => step * unit >= highest) ?? 10);
}

/** Its legend gives the totals, or the figures of the bar under the pointer. */
export function BarChart<Key extends string>({ label, buckets, series, isSideBySide }: ChartProps<Key>): ReactNode {
  const [pointed, setPointed] = useState<string>();
  const amounts = buckets.map((bucket) => series.map(({ key }) => bucket[key]));
  const top = ceilingOver(Math.max(0, ...(isSideBySide ? amounts.flat() : amounts.map(sum))));
  const read = buckets.filter(({ at }) => pointed === undefined || at === pointed);
  const marks = new Set([0, buckets.length >> 1, buckets.length - 1].flatMap((place) => buckets[place]?.at ?? []));
  return (
    <figure className="chart" aria-label={label}>
      <figcaption>
        {series.map(({ key, name, tone }) => (
          <span key={key} className={tone}>
            <i /> {name} <b>{count(sum(read.map((bucket) => bucket[key])))}</b>
          </span>
        ))}
        {pointed && <time>{moment.format(new Date(pointed))}</time>}
      </figcaption>
      <div className="scale" aria-hidden>
        {[top, top / 2, 0].map((amount) => (
          <span key={amount}>{count(amount)}</span>
        ))}
      </div>
      <div className={`bars ${isSideBySide ? "beside" : ""}`} onPointerLeave={() => setPointed(undefined)}>
        {buckets.map((bucket) => (
          <div key={bucket.at} onPointerEnter={() => setPointed(bucket.at)}>
            {series.map(({ key, tone }) => (
              <i
                key={key}
                className={tone}
                style={{ height: bucket[key] && `max(2px, ${(100 * bucket[key]) / top}%)` }}
              />
            ))}
          </div>
        ))}
      </div>
      <div className="axis" aria-hidden>
        {[...marks].map((at) => (
          <span key={at}>{moment.format(new Date(at))}</span>
        ))}
      </div>
    </figure>
  );
}
