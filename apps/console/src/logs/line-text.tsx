// biome-ignore-all lint/suspicious/noArrayIndexKey: the parts of a line have only their order
import { memo, type ReactNode } from "react";
import { piecesOf } from "./ansi.ts";

/** Finds this text in any letter case. */
export const patternFor = (sought: string): RegExp => new RegExp(sought.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i");

/** A line in its colours, with what was sought marked, also where that spans two of them. */
export const LineText = memo(function LineText({ coloured, sought }: { coloured: string; sought: string }): ReactNode {
  const pieces = piecesOf(coloured);
  const whole = pieces.map(({ text }) => text).join("");
  const starts = sought ? [...whole.matchAll(new RegExp(patternFor(sought), "gi"))].map(({ index }) => index) : [];
  let offset = 0;
  return (
    <span>
      {pieces.map(({ text, style }, place) => {
        const from = offset;
        offset += text.length;
        const inside = starts.flatMap((start) =>
          start < offset && start + sought.length > from ? [start, start + sought.length] : [],
        );
        const cuts = [0, ...inside.map((cut) => Math.max(0, cut - from))];
        const parts = cuts.map((cut, at) => text.slice(cut, cuts[at + 1]));
        return (
          <span key={place} style={style}>
            {parts.map((part, at) => (at % 2 === 1 ? <mark key={at}>{part}</mark> : part))}
          </span>
        );
      })}
    </span>
  );
});
