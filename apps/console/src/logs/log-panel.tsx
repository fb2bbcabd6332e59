import type { RunView } from "@switchyard/api";
import {
  ArrowDownToLine,
  ChevronDown,
  ChevronUp,
  Clock,
  Download,
  type LucideIcon,
  Search,
  WrapText,
} from "lucide-react";
import { type ReactNode, useDeferredValue, useMemo, useState } from "react";
import { path, send, withQuery } from "../api/client.ts";
import { useAddress } from "../ui/address.ts";
import { saveAs } from "../ui/code.tsx";
import { count, counted, sentence } from "../ui/format.ts";
import { Notice } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { patternFor } from "./line-text.tsx";
import { LogWindow } from "./log-window.tsx";
import { type Reading, useLog } from "./use-log.ts";

function Tool(props: { label: string; icon: LucideIcon; isOn?: boolean; onClick(): void }): ReactNode {
  const { label, icon: Icon, isOn, onClick } = props;
  return (
    <button type="button" className="plain" aria-label={label} title={label} aria-pressed={isOn} onClick={onClick}>
      <Icon />
    </button>
  );
}

/** A step's name, after its stage's where that alone would not tell, as in a matrix. */
function labelsOf(steps: RunView["steps"]): Map<string, string> | undefined {
  if (steps.length < 2) return undefined;
  const uses = new Map<string, number>();
  for (const { name } of steps) uses.set(name, (uses.get(name) ?? 0) + 1);
  return new Map(steps.map(({ key, stage, name }) => [key, uses.get(name) === 1 ? name : `${stage} / ${name}`]));
}

function useMatches({ log, version }: Reading, sought: string): number[] {
  return useMemo(() => {
    if (!sought || version === 0) return [];
    const pattern = patternFor(sought);
    return log.lines.flatMap(({ text }, index) => (pattern.test(text) ? log.dropped + index + 1 : []));
  }, [log, version, sought]);
}

/** The log of one step, or of all. Give it a new `key` for another. */
export function LogPanel({ run, step }: { run: RunView; step: string | undefined }): ReactNode {
  const { params, change } = useAddress();
  const reading = useLog(run.id, step);
  const [typed, setTyped] = useState("");
  const [turn, setTurn] = useState(0);
  const [shows, setShows] = useState({ times: false, wrapped: false });
  const [wantsEnd, setFollowing] = useState(true);
  const sought = useDeferredValue(typed);
  const matches = useMatches(reading, sought);
  const current = ((turn % matches.length) + matches.length) % matches.length;
  const marked = matches[current] ?? (Number(params.line) || undefined);
  const isFollowing = wantsEnd && marked === undefined;
  const { lines, dropped } = reading.log;
  const labels = useMemo(() => (step ? undefined : labelsOf(run.steps)), [step, run.steps]);

  function toggleFollowing(): void {
    setTyped("");
    change({ line: undefined });
    setFollowing(!isFollowing);
  }
  const download = (): void =>
    void send(withQuery(path`/runs/${run.id}/logs`, { step }))
      .then(async (reply) => saveAs(`${run.pipeline}-${run.number}.log`, await reply.blob()))
      .catch((error) => toast(sentence(error.message)));
  const found = matches.length > 0 ? `${count(current + 1)} of ${count(matches.length)}` : "No match";

  return (
    <>
      <div className="row log-tools">
        <label className="search">
          <Search />
          <input
            type="search"
            aria-label="Search the log"
            placeholder="Search the log"
            value={typed}
            onChange={({ target }) => {
              setTyped(target.value);
              setTurn(0);
              setFollowing(false);
            }}
            onKeyDown={({ key, shiftKey }) => key === "Enter" && setTurn(turn + (shiftKey ? -1 : 1))}
          />
        </label>
        {matches.length > 1 && <Tool label="Previous match" icon={ChevronUp} onClick={() => setTurn(turn - 1)} />}
        {matches.length > 1 && <Tool label="Next match" icon={ChevronDown} onClick={() => setTurn(turn + 1)} />}
        <output aria-live={sought ? "polite" : "off"}>
          {sought ? found : counted(dropped + lines.length, "line")}
        </output>
        <Tool
          label="Show times"
          icon={Clock}
          isOn={shows.times}
          onClick={() => setShows({ ...shows, times: !shows.times })}
        />
        <Tool
          label="Wrap lines"
          icon={WrapText}
          isOn={shows.wrapped}
          onClick={() => setShows({ ...shows, wrapped: !shows.wrapped })}
        />
        <Tool label="Follow the end" icon={ArrowDownToLine} isOn={isFollowing} onClick={toggleFollowing} />
        <Tool label="Download" icon={Download} onClick={download} />
      </div>
      {reading.error && <Notice tone="warn">{sentence(reading.error.message)}</Notice>}
      {dropped > 0 && (
        <Notice>The first {counted(dropped, "line")} are neither shown nor searched. The download has them.</Notice>
      )}
      <LogWindow
        key={String(shows.wrapped)}
        {...{ reading, sought, marked, labels, shows, isFollowing, setFollowing }}
      />
    </>
  );
}
