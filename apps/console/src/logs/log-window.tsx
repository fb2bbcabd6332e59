import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "wouter";
import { useAddress } from "../ui/address.ts";
import { LineText } from "./line-text.tsx";
import type { Reading } from "./use-log.ts";

const LINE_PX = 20;
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hour12: false });

interface WindowProps {
  reading: Reading;
  sought: string;
  /** The number of the line to show and mark. */
  marked: number | undefined;
  /** By step, when the log is of several. */
  labels: Map<string, string> | undefined;
  shows: { times: boolean; wrapped: boolean };
  isFollowing: boolean;
  setFollowing(isFollowing: boolean): void;
}

/** Renders only the lines in view. */
export function LogWindow({
  reading,
  sought,
  marked,
  labels,
  shows,
  isFollowing,
  setFollowing,
}: WindowProps): ReactNode {
  const { lines, dropped } = reading.log;
  const { linkWith } = useAddress();
  const box = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  const rows = useVirtualizer({
    count: lines.length,
    getScrollElement: () => box.current,
    estimateSize: () => LINE_PX,
    overscan: 20,
    paddingStart: 8,
    paddingEnd: 8,
  });

  const total = dropped + lines.length;
  useEffect(() => {
    if (isFollowing && total > dropped) rows.scrollToIndex(total - dropped - 1, { align: "end" });
  }, [isFollowing, total, dropped, rows]);
  const target = marked !== undefined && marked > dropped && marked <= total ? marked - dropped - 1 : undefined;
  useEffect(() => {
    if (target !== undefined) rows.scrollToIndex(target, { align: "center" });
  }, [target, rows]);

  function onScroll({ scrollTop, scrollHeight, clientHeight }: HTMLElement): void {
    const isAtEnd = scrollHeight - scrollTop - clientHeight < LINE_PX;
    if (isAtEnd && marked === undefined) setFollowing(true);
    else if (!isAtEnd && scrollTop < lastTop.current) setFollowing(false);
    lastTop.current = scrollTop;
  }

  return (
    <div
      ref={box}
      className={`log ${shows.wrapped ? "wrapped" : ""} ${lines.length < 16 ? "short" : ""}`}
      role="log"
      aria-label="Log lines"
      aria-live="off"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
      tabIndex={0}
      onScroll={({ currentTarget }) => onScroll(currentTarget)}
    >
      {lines.length === 0 && <p>{reading.isComplete ? "Nothing was printed." : "Waiting for output…"}</p>}
      <div style={{ height: lines.length && rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const { at = "", key = "", attempt = 1, coloured = "" } = lines[index] ?? {};
          const number = dropped + index + 1;
          const place = `${labels?.get(key) ?? ""}${attempt > 1 ? ` #${attempt}` : ""}`;
          return (
            <div
              key={number}
              ref={rows.measureElement}
              data-index={index}
              className={`log-line ${number === marked ? "marked" : ""}`}
              style={{ top: start }}
            >
              <Link href={linkWith({ line: number })} replace tabIndex={-1}>
                {number}
              </Link>
              {shows.times && <span>{clock.format(new Date(at))}</span>}
              {labels && (
                <span className="log-step" title={place}>
                  {place}
                </span>
              )}
              <LineText coloured={coloured} sought={sought} />
            </div>
          );
        })}
      </div>
    </div>
  );
}
