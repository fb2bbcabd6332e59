import type { RepoView } from "@switchyard/api";
import { FolderGit2, Plus, RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path, post, put, request } from "../api/client.ts";
import { SLOW_MS, useNamed } from "../api/queries.ts";
import { Action, type Values } from "../ui/action.tsx";
import { Copyable } from "../ui/code.tsx";
import { Field } from "../ui/field.tsx";
import { choicesOf, SearchFilter, useNames } from "../ui/filters.tsx";
import { sentence } from "../ui/format.ts";
import { Card, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, NamedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";
import { toast } from "../ui/toasts.tsx";

function Enable(): ReactNode {
  const [taken, sources, connectors] = [useNames("/repos"), useNames("/sources"), useNames("/connectors")];
  async function enable({ webhook, ...wish }: Values): Promise<unknown> {
    const name = (wish.path ?? "").replace(/[^\w-]+/g, "-");
    if (taken.includes(name)) throw new Error(`${name} is enabled already`);
    return put(path`/repos/${name}`, { ...wish, webhook: Boolean(webhook) });
  }
  return (
    <Action
      needs="admin"
      label="Enable repository"
      icon={Plus}
      look="primary"
      title="Enable a repository"
      done="Enabled"
      perform={enable}
    >
      <Field name="path" label="Path" placeholder="acme/app" required />
      <div className="pair">
        <Field name="source" label="Source of its events" choices={{ "": "Work it out", ...choicesOf(sources) }} />
        <Field name="connector" label="Connector" choices={{ "": "The source's", ...choicesOf(connectors) }} />
      </div>
      <Field name="gitUrl" label="Git URL" hint="Only to read it with git instead of a forge's API." />
      <Field
        name="webhook"
        label="Webhook"
        choices={{ install: "Install it on the forge", "": "Leave the forge alone" }}
      />
    </Action>
  );
}

async function disable(name: string): Promise<void> {
  const { warning } = await request<{ warning?: string }>(path`/repos/${name}`, { method: "DELETE" });
  toast(warning ? `Disabled. ${sentence(warning)}` : "Disabled");
}

const actionsOf = (repo: RepoView): ReactNode => (
  <>
    <Action
      needs="operator"
      label="Sync"
      icon={RefreshCw}
      title={`Sync ${repo.path}`}
      done="Synced"
      perform={() => post(path`/repos/${repo.name}/sync`)}
    >
      <p>This reads the pipelines on {repo.defaultBranch} now.</p>
    </Action>
    <Action
      needs="admin"
      label="Disable"
      look="danger"
      title={`Disable ${repo.path}?`}
      perform={() => disable(repo.name)}
    >
      <p>Its pipelines and its webhook are removed. Its runs stay.</p>
    </Action>
  </>
);

const pipelinesOf = ({ pipelines, problems, defaultBranch }: RepoView): ReactNode => (
  <>
    <span className="row">
      {pipelines.map(({ name, file }) => (
        <Link key={name} href={path`/pipelines/${name}`} title={file}>
          {name}
        </Link>
      ))}
      {pipelines.length === 0 && <span className="muted">None on {defaultBranch}</span>}
    </span>
    {problems.map((problem) => (
      <p key={problem} className="danger">
        {problem}
      </p>
    ))}
  </>
);

const COLUMNS: Column<RepoView>[] = [
  { name: "Repository", look: "fit", cell: (repo) => <strong>{repo.path}</strong> },
  { name: "State", look: "fit", cell: ({ problems }) => <Status of={problems.length > 0 ? "error" : "active"} /> },
  { name: "Pipelines", cell: pipelinesOf },
  { name: "Source", look: "fit", cell: ({ source }) => source },
  {
    name: "Read",
    look: "fit",
    cell: ({ defaultBranch, commit }) => <code>{[defaultBranch, commit?.slice(0, 7)].join(" ")}</code>,
  },
  { name: "Synced", look: "fit", cell: ({ syncedAt }) => syncedAt && <Ago at={syncedAt} /> },
  { name: "Actions", look: "actions", cell: actionsOf },
];

export function RepositoriesPage(): ReactNode {
  const empty = (
    <Empty title="No repository is enabled" icon={FolderGit2}>
      <p>An admin can enable one here, or with:</p>
      <Copyable text="switchyard repos add acme/app" />
    </Empty>
  );
  return (
    <Page
      title="Repositories"
      about="Their own files are pipelines, read at the commit of each event."
      actions={<Enable />}
    >
      <div className="row">
        <SearchFilter label="Find a repository" />
      </div>
      <Card>
        <NamedTable query={useNamed<RepoView>("/repos", SLOW_MS)} columns={COLUMNS} empty={empty} />
      </Card>
    </Page>
  );
}
