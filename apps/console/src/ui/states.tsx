import type { UseQueryResult } from "@tanstack/react-query";
import { CircleAlert, Inbox, Info, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError } from "../api/client.ts";
import { sentence } from "./format.ts";
import type { Tone } from "./status.tsx";

const REMEDIES: Record<number, string> = {
  0: "Check that Switchyard is running, and your connection to it.",
  403: "Sign in with a token that has that role.",
  404: "Check the address. Events and runs are removed once they pass their retention.",
  503: "Switchyard is starting or has lost NATS. If this lasts, run switchyard doctor.",
};

export function Empty(props: { title: string; icon?: LucideIcon; children?: ReactNode }): ReactNode {
  const { title, icon: Icon = Inbox, children } = props;
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Notice({ tone = "info", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      {tone === "bad" || tone === "warn" ? <CircleAlert /> : <Info />}
      <div>{children}</div>
    </div>
  );
}

export const Fault = ({ error }: { error: Error | null }): ReactNode =>
  error && <Notice tone="bad">{sentence(error.message)}</Notice>;

export const Loading = (): ReactNode => (
  <div className="loading" role="status">
    Loading…
  </div>
);

/** What a query gave, or why it gave nothing. Old data stays in view while the server is away. */
export function Loaded<T>({ query, children }: { query: UseQueryResult<T>; children(data: T): ReactNode }): ReactNode {
  const { data, error, refetch } = query;
  if (data !== undefined) {
    return (
      <>
        {error && <Notice tone="warn">This may be out of date. {sentence(error.message)}</Notice>}
        {children(data)}
      </>
    );
  }
  if (!error) return <Loading />;
  return (
    <div role="alert">
      <Empty title={sentence(error.message)} icon={CircleAlert}>
        <p>{error instanceof ApiError && REMEDIES[error.status]}</p>
        <button type="button" onClick={() => void refetch()}>
          Try again
        </button>
      </Empty>
    </div>
  );
}
