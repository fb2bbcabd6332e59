import type { DocumentView, Saved, Validation } from "@switchyard/api";
import { keepPreviousData, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Save, Undo2 } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect, useState } from "react";
import { useLocation } from "wouter";
import { useMay } from "../api/caller.ts";
import { path, request, withQuery } from "../api/client.ts";

import { isMirrored, OwnerNotice } from "../pipelines/owner.tsx";
import { Card, Tags } from "../ui/layout.tsx";
import { Fault, Loading, Notice } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";
import { BacktestPanel } from "./backtest-panel.tsx";
import { useDraft } from "./use-draft.ts";

const YamlEditor = lazy(() => import("./yaml-editor.tsx"));

const TYPING_MS = 300;
const STARTER = `pipeline:
  on:
    push:
      branches: [main]
  clone: { disabled: true }
  stages:
    - name: build
      steps:
        - name: hello
          run: echo "<+trigger.repo> was pushed"
`;

function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

/** The editor and its backtest. Anyone may try a change; saving it takes an admin. */
export function Workbench({ stored }: { stored?: DocumentView }): ReactNode {
  const [, navigate] = useLocation();
  const queries = useQueryClient();
  const [draft, keepDraft] = useDraft(stored?.name ?? "");
  const [newName, setNewName] = useState("");
  const base = { text: stored?.yaml ?? STARTER, revision: stored?.revision ?? 0 };
  const { text, revision } = draft ?? base;
  const name = stored?.name ?? newName.trim();
  const query = { dialect: stored?.dialect };

  const settled = useSettled(text);
  const check = useQuery({
    queryKey: ["validate", settled, query],
    queryFn: ({ signal }) =>
      request<Validation>(withQuery("/validate", query), { method: "POST", body: settled, signal }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });

  const maySave = useMay("admin") && !(stored && isMirrored(stored));
  const saving = useMutation({
    async mutationFn(over: number): Promise<Saved> {
      if (!name) throw new Error("give the pipeline a name");
      const call = { method: "PUT", body: text, headers: { "if-match": String(over) } };
      return request<Saved>(withQuery(path`/pipelines/${name}`, query), call).catch((error) => {
        throw !stored && error.status === 412 ? new Error(`there is a pipeline "${name}"; choose another name`) : error;
      });
    },
    async onSettled(saved): Promise<void> {
      await queries.invalidateQueries();
      if (!saved) return;
      keepDraft(undefined);
      toast(`Saved as revision ${saved.revision}`);
      if (!stored) navigate(path`/pipelines/${name}/editor`);
    },
  });
  const isStale = revision !== base.revision && !saving.isPending;
  const canSave = maySave && !saving.isPending && (Boolean(draft) || !stored);
  const save = (): void => (canSave && !isStale ? saving.mutate(revision) : undefined);

  const tools = (
    <>
      {check.data?.dialect && <Tags of={[`read as ${check.data.dialect}`]} />}
      {!stored && (
        <input
          aria-label="Name"
          placeholder="Name"
          value={newName}
          onChange={({ target }) => setNewName(target.value)}
        />
      )}
      {draft && (
        <button type="button" onClick={() => keepDraft(undefined)}>
          <Undo2 /> Discard
        </button>
      )}
      {maySave && (
        <button type="button" className="primary" disabled={!canSave} onClick={() => saving.mutate(base.revision)}>
          <Save /> {isStale ? `Save over revision ${base.revision}` : "Save"}
        </button>
      )}
    </>
  );
  const title = !stored ? "Draft" : draft ? `Revision ${revision}, with unsaved changes` : `Revision ${revision}`;
  return (
    <>
      <OwnerNotice owner={stored?.owner} />
      <div className="columns uneven">
        <Card title={title} aside={tools}>
          {isStale ? (
            <Notice tone="warn">
              Revision {base.revision} was stored while you were editing. See it under Revisions; your draft is kept.
            </Notice>
          ) : (
            <Fault error={saving.error ?? check.error} />
          )}
          <Suspense fallback={<Loading />}>
            <YamlEditor
              text={text}
              isLocked={saving.isPending}
              problems={check.data?.problems}
              onChange={(typed) => {
                if (saving.isError) saving.reset();
                keepDraft(typed === base.text ? undefined : { text: typed, revision });
              }}
              onSave={save}
            />
          </Suspense>
        </Card>
        <BacktestPanel name={name || "draft"} text={text} query={query} />
      </div>
    </>
  );
}
