import type { CredentialView } from "@switchyard/api";
import { Lock, Plug, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { path, put, remove } from "../api/client.ts";
import { useNamed } from "../api/queries.ts";
import { Action, type Values } from "../ui/action.tsx";
import { Copyable } from "../ui/code.tsx";
import { Field } from "../ui/field.tsx";
import { SearchFilter, useNames } from "../ui/filters.tsx";
import { Card, Page, Tags } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { type Column, NamedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";

const RESTRICTIONS = { pipelines: "Pipelines", events: "Events", images: "Images", namespaces: "Namespaces" };

const linesOf = (text = ""): string[] => text.split("\n").flatMap((line) => line.trim() || []);

function furtherFields(text: string | undefined): Values {
  const pairs = linesOf(text).map((line) => /^([^=\s]+)\s*=\s*(.*)$/.exec(line)?.slice(1));
  if (pairs.includes(undefined))
    throw new Error(`line ${pairs.indexOf(undefined) + 1} of the other fields is not NAME=VALUE`);
  return Object.fromEntries(pairs as string[][]);
}

const KINDS = {
  secret: {
    title: "Secrets",
    icon: Lock,
    about: "Encrypted values that steps can use. Nothing reads them back.",
    command: "switchyard secrets set NAME",
    columns: [],
    fields: () => <Field name="value" label="Value" type="lines" required />,
    // As on the command line, a value of one line loses its line ending.
    bodyOf: ({ value = "" }) => ({ value: value.replace(/^([^\n]*)\n$/, "$1") }),
  },
  connector: {
    title: "Connectors",
    icon: Plug,
    about: "Addresses with their credentials: forges, registries and models.",
    command: "switchyard connectors set github --type github --field-file token=-",
    columns: [
      { name: "Type", look: "fit", cell: ({ type }) => type },
      { name: "Address", cell: ({ url, username }) => [url, username && `as ${username}`].join(" ").trim() },
    ],
    fields: (old) => (
      <>
        <div className="pair">
          <Field name="type" label="Type" placeholder="github, docker, anthropic…" defaultValue={old?.type} required />
          <Field name="url" label="Address" defaultValue={old?.url} />
          <Field name="username" label="User name" defaultValue={old?.username} />
          <Field name="token" label="Token" type="password" />
        </div>
        <Field
          name="further"
          label="Other hidden fields"
          type="lines"
          hint="NAME=VALUE, one a line, such as password."
        />
      </>
    ),
    bodyOf: ({ type, url, username, token, further }) => ({ type, url, username, token, ...furtherFields(further) }),
  },
} satisfies Record<string, Kind>;

interface Kind extends Record<"title" | "about" | "command", string> {
  icon: typeof Lock;
  columns: Column<CredentialView>[];
  fields(old?: CredentialView): ReactNode;
  bodyOf(values: Values): Values;
}

function Store({ kind, old }: { kind: keyof typeof KINDS; old?: CredentialView }): ReactNode {
  const { fields, bodyOf }: Kind = KINDS[kind];
  const taken = useNames(`/${kind}s`);
  async function store(values: Values): Promise<unknown> {
    const { name = "" } = values;
    if (!old && taken.includes(name)) throw new Error(`there is a ${kind} "${name}"; use Replace in its row`);
    const lists = Object.keys(RESTRICTIONS).flatMap((key) => (values[key] ? [[key, linesOf(values[key])]] : []));
    return put(path`/${kind}s/${name}`, { ...bodyOf(values), only: Object.fromEntries(lists) });
  }
  const button = old
    ? { label: "Replace", title: `Replace ${old.name}` }
    : ({ label: `Add ${kind}`, title: `New ${kind}`, icon: Plus, look: "primary" } as const);
  return (
    <Action needs="admin" {...button} done={`Stored the ${kind}`} perform={store}>
      <Field
        name="name"
        label="Name"
        defaultValue={old?.name}
        readOnly={Boolean(old)}
        required
        hint={old && "What is hidden is replaced too, so give all of it again."}
      />
      {fields(old)}
      <details open={Object.keys(old?.only ?? {}).length > 0}>
        <summary>Restrict it to patterns, one a line</summary>
        <div className="pair">
          {Object.entries(RESTRICTIONS).map(([key, label]) => (
            <Field
              key={key}
              name={key}
              label={label}
              type="lines"
              defaultValue={old?.only[key as keyof typeof RESTRICTIONS]?.join("\n")}
            />
          ))}
        </div>
      </details>
    </Action>
  );
}

function restrictionsOf({ only }: CredentialView): ReactNode {
  const lists = Object.entries(only).map(([key, patterns]) => `${key}: ${patterns?.join(", ")}`);
  return lists.length > 0 ? <Tags of={lists} /> : <span className="muted">Any pipeline</span>;
}

function CredentialPage({ kind }: { kind: keyof typeof KINDS }): ReactNode {
  const { title, icon, about, command, columns }: Kind = KINDS[kind];
  const actions = (old: CredentialView): ReactNode => (
    <>
      <Store kind={kind} old={old} />
      <Action
        needs="admin"
        label="Delete"
        look="danger"
        title={`Delete ${old.name}?`}
        done={`Deleted ${old.name}`}
        perform={() => remove(path`/${kind}s/${old.name}`)}
      >
        <p>Steps that use it will fail. It cannot be brought back.</p>
      </Action>
    </>
  );
  const all: Column<CredentialView>[] = [
    { name: "Name", cell: ({ name }) => <strong>{name}</strong> },
    ...columns,
    { name: "Open to", cell: restrictionsOf },
    { name: "Saved", look: "fit", cell: ({ savedAt }) => <Ago at={savedAt} /> },
    { name: "Actions", look: "actions", cell: actions },
  ];
  const empty = (
    <Empty title={`No ${kind}s`} icon={icon}>
      <p>An admin can add one here, or with:</p>
      <Copyable text={command} />
    </Empty>
  );
  return (
    <Page title={title} about={about} actions={<Store kind={kind} />}>
      <div className="row">
        <SearchFilter label={`Find a ${kind}`} />
      </div>
      <Card>
        <NamedTable query={useNamed<CredentialView>(`/${kind}s`)} columns={all} empty={empty} />
      </Card>
    </Page>
  );
}

export const SecretsPage = (): ReactNode => <CredentialPage kind="secret" />;
export const ConnectorsPage = (): ReactNode => <CredentialPage kind="connector" />;
