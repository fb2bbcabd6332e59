import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { LucideIcon } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { type Role, useMay } from "../api/caller.ts";

import { Dialog } from "./dialog.tsx";
import { Fault } from "./states.tsx";
import { toast } from "./toasts.tsx";

export type Values = Record<string, string | undefined>;

interface ActionProps<T> {
  /** Below this role, nothing is shown. */
  needs: Role;
  label: string;
  icon?: LucideIcon;
  look?: "primary" | "danger";
  /** Of the dialog that asks first. */
  title: string;
  /** What the dialog says and asks. */
  children?: ReactNode;
  /** Gets the fields that were filled in, and a signal that is aborted when the dialog closes. */
  perform(values: Values, closed: AbortSignal): Promise<T>;
  /** Adds a dry run, which gives what to show of it. */
  rehearse?(values: Values, closed: AbortSignal): Promise<ReactNode>;
  mustRehearse?: boolean;
  /** What to announce afterwards. */
  done?: string;
  /** Keeps the dialog open on this. */
  result?(outcome: T): ReactNode;
}

export const filledIn = (form: HTMLFormElement): Values =>
  Object.fromEntries([...new FormData(form)].flatMap(([name, value]) => (value === "" ? [] : [[name, String(value)]])));

/** A button that changes something on the server, after a dialog. */
export function Action<T>(props: ActionProps<T>): ReactNode {
  const { needs, label, icon: Icon, look } = props;
  // By label, so that an open "Cancel run" does not become "Retry" when the run ends.
  const [opened, setOpened] = useState<string>();
  if (!useMay(needs)) return null;
  return (
    <>
      <button type="button" className={look} onClick={() => setOpened(label)}>
        {Icon && <Icon />}
        {label}
      </button>
      {opened === label && <ActionDialog {...props} close={() => setOpened(undefined)} />}
    </>
  );
}

function ActionDialog<T>(props: ActionProps<T> & { close(): void }): ReactNode {
  const { label, look, title, children, perform, rehearse, mustRehearse, done, result, close } = props;
  const queries = useQueryClient();
  const [closing] = useState(() => new AbortController());
  useEffect(() => () => closing.abort(), [closing]);
  const rehearsal = useMutation({
    mutationFn: async (values: Values) => rehearse?.(values, closing.signal),
    gcTime: 0,
  });
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: (values: Values) => perform(values, closing.signal),
    gcTime: 0,
    onSuccess(): void {
      if (done) toast(done);
      if (!result) close();
      void queries.invalidateQueries();
    },
  });
  return (
    <Dialog title={title} onClose={close}>
      {data !== undefined && result ? (
        <div className="stack">{result(data)}</div>
      ) : (
        <form
          className="stack"
          onChange={() => rehearsal.reset()}
          onSubmit={(event) => {
            event.preventDefault();
            mutate(filledIn(event.currentTarget));
          }}
        >
          {children}
          {rehearsal.data && (
            <div className="stack" role="status">
              {rehearsal.data}
            </div>
          )}
          <Fault error={error ?? rehearsal.error} />
          <footer>
            <button type="button" onClick={close}>
              Back
            </button>
            {rehearse && (
              <button
                type="button"
                disabled={isPending || rehearsal.isPending}
                onClick={({ currentTarget: { form } }) => form?.reportValidity() && rehearsal.mutate(filledIn(form))}
              >
                Dry run
              </button>
            )}
            <button
              type="submit"
              className={look === "danger" ? "primary danger" : "primary"}
              disabled={isPending || (mustRehearse && !rehearsal.isSuccess)}
            >
              {label}
            </button>
          </footer>
        </form>
      )}
    </Dialog>
  );
}
