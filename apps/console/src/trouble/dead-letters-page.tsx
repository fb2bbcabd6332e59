import type { DeadLetterDetail, DeadLetterView } from "@switchyard/api";
import { MailCheck, RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path, post, remove } from "../api/client.ts";
import { LIVE_MS, usePage, useResource } from "../api/queries.ts";
import { Action } from "../ui/action.tsx";
import { useAddress } from "../ui/address.ts";
import { CodeBlock } from "../ui/code.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { exactTime } from "../ui/format.ts";
import { Card, Facts, Page } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

const actionsOf = ({ id, queue }: DeadLetterView): ReactNode => (
  <>
    <Action
      needs="operator"
      label="Redrive"
      icon={RotateCw}
      title={`Redrive letter ${id}?`}
      done="Redriven"
      perform={() => post(path`/dead-letters/${id}/redrive`)}
    >
      <p>It goes back to {queue}. If it fails again, it returns here.</p>
    </Action>
    <Action
      needs="operator"
      label="Drop"
      look="danger"
      title={`Drop letter ${id}?`}
      done="Dropped"
      perform={() => remove(path`/dead-letters/${id}`)}
    >
      <p>The message is gone for good.</p>
    </Action>
  </>
);

const Letter = ({ id }: { id: string }): ReactNode => (
  <Loaded query={useResource<DeadLetterDetail>(path`/dead-letters/${id}`)}>
    {({ queue, subject, error, failedAt, headers, body }) => (
      <div className="stack">
        <Facts
          of={{ Queue: queue, Subject: <code>{subject}</code>, Failed: exactTime(failedAt), Error: error, ...headers }}
        />
        <CodeBlock text={body} name="message.txt" />
      </div>
    )}
  </Loaded>
);

export function DeadLettersPage(): ReactNode {
  const { params, linkWith, change } = useAddress();
  const { cursor, letter } = params;
  const nameOf = ({ id }: DeadLetterView): ReactNode => (
    <Link className="row-link" href={linkWith({ letter: id, cursor })}>
      Letter {id}
    </Link>
  );
  const columns: Column<DeadLetterView>[] = [
    { name: "Letter", look: "fit", cell: nameOf },
    { name: "Queue", look: "fit", cell: ({ queue }) => queue },
    { name: "Error", cell: ({ error }) => <span className="clamped">{error}</span> },
    { name: "Failed", look: "fit", cell: ({ failedAt }) => <Ago at={failedAt} /> },
    { name: "Actions", look: "actions", cell: actionsOf },
  ];
  const empty = <Empty title="No dead letters" icon={MailCheck} />;
  return (
    <Page
      title="Dead letters"
      about="Messages that kept failing, set aside so that they block no others. Mend the cause, then redrive them."
    >
      <Card>
        <PagedTable
          query={usePage<DeadLetterView>("/dead-letters", { cursor }, LIVE_MS)}
          columns={columns}
          keyOf={({ id }) => id}
          empty={empty}
        />
      </Card>
      {letter && (
        <Dialog title={`Letter ${letter}`} isWide onClose={() => change({ letter: undefined, cursor })}>
          <Letter id={letter} />
        </Dialog>
      )}
    </Page>
  );
}
