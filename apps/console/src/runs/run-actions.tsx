import type { RunView } from "@switchyard/api";
import { Ban, Check, RotateCw, X } from "lucide-react";
import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { useMay } from "../api/caller.ts";
import { path, post } from "../api/client.ts";
import { Action } from "../ui/action.tsx";
import { Field } from "../ui/field.tsx";
import { plain } from "../ui/format.ts";
import { Notice } from "../ui/states.tsx";

const RETRY_FROM = { failed: "The stage that failed", start: "The start" };

const VERDICTS = {
  approve: { label: "Approve", done: "Approved", icon: Check, look: "primary" },
  retry: { label: "Retry step", done: "Retrying", icon: RotateCw },
  reject: { label: "Reject", done: "Rejected", icon: X, look: "danger" },
} as const;

export function RunActions({ run: { id, pipeline, number, status, endedAt } }: { run: RunView }): ReactNode {
  const [, navigate] = useLocation();
  if (!endedAt) {
    return (
      <Action
        needs="operator"
        label="Cancel run"
        icon={Ban}
        look="danger"
        title={`Cancel ${pipeline} #${number}?`}
        done="Cancelled"
        perform={() => post(path`/runs/${id}/cancel`)}
      >
        <p>Its running steps are stopped.</p>
      </Action>
    );
  }
  return (
    <Action
      needs="operator"
      label="Retry"
      icon={RotateCw}
      title={`Retry ${pipeline} #${number}`}
      perform={async ({ from = "start" }) =>
        navigate(path`/runs/${(await post<RunView>(path`/runs/${id}/retry`, { from })).id}`)
      }
    >
      <p>This starts a new run for the same event.</p>
      {status !== "succeeded" && <Field name="from" label="Begin at" choices={RETRY_FROM} />}
    </Action>
  );
}

export function Gates({ run }: { run: RunView }): ReactNode {
  const mayDecide = useMay("operator");
  return run.waitingFor.map(({ key, step, kind, message }) => (
    <Notice key={key} tone="warn">
      <div className="waiting">
        <div>
          <strong>{plain(message)}</strong>
          <p className="muted">
            {step || "The run"} waits for {kind === "approval" ? "approval" : "a decision"}.
            {!mayDecide && " An operator can decide."}
          </p>
        </div>
        <div className="row">
          {Object.entries(VERDICTS)
            .filter(([verdict]) => verdict !== "retry" || kind === "intervention")
            .map(([verdict, button]) => (
              <Action
                key={verdict}
                needs="operator"
                {...button}
                title={`${button.label}: ${run.pipeline} #${run.number}`}
                perform={({ comment }) => post(path`/runs/${run.id}/${verdict}`, { step: key, comment })}
              >
                <p>{plain(message)}</p>
                <Field name="comment" label="Comment" />
              </Action>
            ))}
        </div>
      </div>
    </Notice>
  ));
}
