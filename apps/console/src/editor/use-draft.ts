import { useState } from "react";

export interface Draft {
  text: string;
  /** The revision that it began as; 0 for a new pipeline. */
  revision: number;
}

/** Unsaved text outlasts a visit to another page and a reload, for as long as the tab is open. */
export function useDraft(name: string): [Draft | undefined, (draft: Draft | undefined) => void] {
  const key = `switchyard.draft.${name}`;
  const [draft, setDraft] = useState<Draft | undefined>(
    () => JSON.parse(sessionStorage.getItem(key) ?? "null") ?? undefined,
  );
  function keep(next: Draft | undefined): void {
    setDraft(next);
    if (next) sessionStorage.setItem(key, JSON.stringify(next));
    else sessionStorage.removeItem(key);
  }
  return [draft, keep];
}
