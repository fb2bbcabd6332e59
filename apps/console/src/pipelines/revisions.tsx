import type { Diff, DocumentView, RevisionView } from "@switchyard/api";
import { Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path, post, withQuery } from "../api/client.ts";
import { usePage, useResource } from "../api/queries.ts";
import { Action } from "../ui/action.tsx";
import { useAddress } from "../ui/address.ts";
import { CodeBlock } from "../ui/code.tsx";
import { Card, Scroller, Tabs } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { Ago } from "../ui/time.tsx";
import { isMirrored } from "./owner.tsx";

const TONES: Record<string, string> = { "+": "good", "-": "bad", "@": "info" };

function Changes({ route }: { route: string }): ReactNode {
  return (
    <Loaded query={useResource<Diff>(route)}>
      {({ diff }) =>
        diff === "" ? (
          <Empty title="The texts are the same" />
        ) : (
          <Scroller label="Changes" className="diff">
            <pre>
              {diff
                .slice(diff.indexOf("\n@@") + 1)
                .trimEnd()
                .split("\n")
                .map((line, place) => (
                  <span key={place} className={TONES[line.charAt(0)]}>
                    {line}
                  </span>
                ))}
            </pre>
          </Scroller>
        )
      }
    </Loaded>
  );
}

const WholeText = ({ route }: { route: string }): ReactNode => (
  <Loaded query={useResource<{ yaml: string }>(route)}>
    {({ yaml }) => <CodeBlock text={yaml} name="pipeline.yaml" />}
  </Loaded>
);

function Chosen({ pipeline, revision }: { pipeline: DocumentView; revision: number }): ReactNode {
  const { params, linkWith, change } = useAddress();
  const base = path`/pipelines/${pipeline.name}`;
  const isPast = revision !== pipeline.revision;
  const views = [
    {
      name: "What it changed",
      view: undefined,
      content: <Changes route={withQuery(`${base}/diff`, { to: revision })} />,
    },
    ...(isPast
      ? [
          {
            name: "Changes since",
            view: "since",
            content: <Changes route={withQuery(`${base}/diff`, { from: revision })} />,
          },
        ]
      : []),
    { name: "Whole text", view: "text", content: <WholeText route={`${base}/revisions/${revision}`} /> },
  ];
  const current = views.find(({ view }) => view === params.view) ?? views[0];
  const rollBack = isPast && !isMirrored(pipeline) && (
    <Action
      needs="admin"
      label="Roll back"
      icon={Undo2}
      title={`Roll back to revision ${revision}?`}
      done="Rolled back"
      perform={() =>
        post(`${base}/rollback`, { revision }).then(() => change({ revision: undefined, view: undefined }))
      }
    >
      <p>Its text is stored as a new revision, and applies to every event from then on.</p>
    </Action>
  );
  const tabs = views.map(({ name, view }) => ({
    name,
    href: linkWith({ view, cursor: params.cursor }),
    isCurrent: name === current?.name,
  }));
  return (
    <Card title={`Revision ${revision}`} aside={rollBack}>
      <Tabs label="Views of the revision" tabs={tabs} />
      {current?.content}
    </Card>
  );
}

export function Revisions({ pipeline }: { pipeline: DocumentView }): ReactNode {
  const { params, linkWith } = useAddress();
  const { cursor } = params;
  const chosen = Number(params.revision) || pipeline.revision;
  const history = usePage<RevisionView>(path`/pipelines/${pipeline.name}/revisions`, { cursor, limit: 15 });
  const nameOf = ({ revision, deleted }: RevisionView): ReactNode =>
    deleted ? (
      <Status of="cancelled" label="deleted" />
    ) : (
      <>
        <Link
          className="row-link"
          href={linkWith({ revision, cursor })}
          aria-current={revision === chosen || undefined}
        >
          Revision {revision}
        </Link>{" "}
        {revision === pipeline.revision && <Status of="active" label="in force" />}
      </>
    );
  const columns: Column<RevisionView>[] = [
    { name: "Revision", look: "fit", cell: nameOf },
    { name: "By", cell: ({ savedBy, owner }) => savedBy ?? owner },
    { name: "Saved", look: "fit", cell: ({ savedAt }) => <Ago at={savedAt} /> },
  ];
  return (
    <div className="columns uneven">
      <Chosen pipeline={pipeline} revision={chosen} />
      <Card>
        <PagedTable query={history} columns={columns} keyOf={({ revision }) => revision} />
      </Card>
    </div>
  );
}
