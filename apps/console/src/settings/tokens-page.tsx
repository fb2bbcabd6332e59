import type { TokenView } from "@switchyard/api";
import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { path, post, remove } from "../api/client.ts";
import { useNamed } from "../api/queries.ts";
import { Action } from "../ui/action.tsx";
import { Copyable } from "../ui/code.tsx";
import { Field } from "../ui/field.tsx";
import { SearchFilter } from "../ui/filters.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Empty, Notice } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, NamedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

const ROLES: Record<TokenView["role"], string> = {
  viewer: "viewer: reads",
  operator: "operator: also starts, approves and cancels",
  admin: "admin: everything",
  sender: "sender: only posts events",
};
const LIVES = { "30d": "In 30 days", "90d": "In 90 days", "365d": "In a year", "": "Never" };

const Revoke = ({ name }: TokenView): ReactNode => (
  <Action
    needs="admin"
    label="Revoke"
    look="danger"
    title={`Revoke ${name}?`}
    done={`Revoked ${name}`}
    perform={() => remove(path`/tokens/${name}`)}
  >
    <p>Whoever uses it loses access at once.</p>
  </Action>
);

const COLUMNS: Column<TokenView>[] = [
  { name: "Name", cell: ({ name }) => <strong>{name}</strong> },
  { name: "State", look: "fit", cell: ({ state }) => <Status of={state} /> },
  { name: "Role", look: "fit", cell: ({ role }) => role },
  { name: "Created", look: "fit", cell: ({ createdAt }) => <Ago at={createdAt} /> },
  { name: "By", look: "fit", cell: ({ createdBy }) => createdBy },
  { name: "Expires", look: "fit", cell: ({ expiresAt }) => (expiresAt ? <Ago at={expiresAt} /> : "never") },
  { name: "Actions", look: "actions", cell: (token) => token.state === "active" && <Revoke {...token} /> },
];

const NewToken = (): ReactNode => (
  <Action
    needs="admin"
    label="Create token"
    icon={Plus}
    look="primary"
    title="New token"
    perform={(values) => post<{ token: string }>("/tokens", values)}
    result={({ token }) => (
      <>
        <Notice tone="warn">Copy it now. It is shown only this once.</Notice>
        <Copyable text={token} what="the token" />
      </>
    )}
  >
    <Field name="name" label="Name" hint="Approvals and the audit log carry it." required />
    <Field name="role" label="Role" choices={ROLES} />
    <Field name="expiresIn" label="Expires" choices={LIVES} defaultValue="90d" />
  </Action>
);

export function TokensPage(): ReactNode {
  const empty = (
    <Empty title="No named tokens" icon={KeyRound}>
      <p>Create one for each person and program, so that the audit log says who did what.</p>
    </Empty>
  );
  return (
    <Page title="Tokens" about="Who may use the API and this console." actions={<NewToken />}>
      <div className="row">
        <SearchFilter label="Find a token" />
      </div>
      <Card>
        <NamedTable query={useNamed<TokenView>("/tokens")} columns={COLUMNS} empty={empty} />
      </Card>
    </Page>
  );
}
