import type { RunView } from "@switchyard/api";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";
import { plain } from "../ui/format.ts";
import { Status } from "../ui/status.tsx";
import type { Column } from "../ui/table.tsx";
import { Ago, Took } from "../ui/time.tsx";

export const RunLink = ({ id, pipeline, number }: Pick<RunView, "id" | "pipeline" | "number">): ReactNode => (
  <Link className="row-link" href={path`/runs/${id}`}>
    {pipeline} #{number}
  </Link>
);

export const gistOf = ({ waitingFor, reason, cause }: RunView): string =>
  plain(waitingFor[0]?.message ?? reason ?? cause ?? "");

function nameOf(run: RunView): ReactNode {
  const { repo, pullReq, tag, branch } = run.about ?? {};
  const subject = plain([repo, pullReq ? `#${pullReq}` : (tag ?? branch)].filter(Boolean).join(" · "));
  return (
    <>
      <RunLink {...run} />
      <small className="subject" title={subject}>
        {subject}
      </small>
    </>
  );
}

export const RUN_COLUMNS: Column<RunView>[] = [
  { name: "Status", look: "fit", cell: ({ status }) => <Status of={status} /> },
  { name: "Run", look: "fit", cell: nameOf },

  { name: "Why", cell: (run) => <span className="muted clamped">{gistOf(run)}</span> },
  {
    name: "Event",
    look: "fit",
    cell: ({ eventId, eventType }) => <Link href={path`/events/${eventId}`}>{eventType}</Link>,
  },
  { name: "Created", look: "fit", cell: ({ createdAt }) => <Ago at={createdAt} /> },
  { name: "Took", look: "fit", cell: (run) => <Took {...run} /> },
];
