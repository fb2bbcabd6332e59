import type { LogRecord } from "@switchyard/api";
import { useEffect, useState, useSyncExternalStore } from "react";
import { jsonLines, path, send, withQuery } from "../api/client.ts";
import { isRefusal } from "../api/queries.ts";
import { LogLines } from "./log-lines.ts";

const RENDER_MS = 100;
const RETRY_MS = 2000;

export interface Reading {
  log: LogLines;
  /** Rises when `log` has grown. */
  version: number;
  isComplete: boolean;
  error?: Error;
}

function onVisibility(changed: () => void): () => void {
  document.addEventListener("visibilitychange", changed);
  return () => document.removeEventListener("visibilitychange", changed);
}

/** Follows a run's log to its end, through lost connections. Neither argument may change. */
export function useLog(runId: string, step: string | undefined): Reading {
  const [held] = useState(() => ({ log: new LogLines(), cursor: "" }));
  const [state, setState] = useState<Omit<Reading, "log">>({ version: 0, isComplete: false });
  // A browser has six connections to a server for all its tabs, so a hidden one gives its own back.
  const isWanted = !useSyncExternalStore(onVisibility, () => document.hidden) && !state.isComplete;

  useEffect(() => {
    if (!isWanted) return;
    const stopper = new AbortController();
    const { signal } = stopper;
    let timer: number | undefined;
    function show(news: Partial<Reading> = {}): void {
      clearTimeout(timer);
      timer = undefined;
      setState(({ version }) => ({ version: version + 1, isComplete: false, ...news }));
    }
    async function follow(): Promise<void> {
      if (signal.aborted) return;
      try {
        const query = { format: "json", follow: "true", step, after: held.cursor };
        const reply = await send(withQuery(path`/runs/${runId}/logs`, query), { signal });
        show();
        for await (const record of jsonLines<LogRecord>(reply)) {
          if (signal.aborted) return;
          held.log.add(record);
          held.cursor = record.cursor;
          timer ??= window.setTimeout(() => show(), RENDER_MS);
        }
        show({ isComplete: true });
      } catch (error) {
        if (signal.aborted) return;
        show({ error: isRefusal(error) ? (error as Error) : new Error("the log was cut off; reconnecting") });
        if (!isRefusal(error)) setTimeout(follow, RETRY_MS);
      }
    }
    void follow();
    return () => stopper.abort();
  }, [isWanted, runId, step, held]);

  return { ...state, log: held.log };
}
