import type { DocumentView } from "@switchyard/api";
import { Pause, Play, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { path, post, remove } from "../api/client.ts";
import { useResource } from "../api/queries.ts";
import { Workbench } from "../editor/workbench.tsx";
import { RunList } from "../runs/runs-page.tsx";
import { Action } from "../ui/action.tsx";
import { Page, Tabs } from "../ui/layout.tsx";
import { Loaded, Notice } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { Badge } from "./badge.tsx";
import { Heard } from "./heard.tsx";
import { isMirrored } from "./owner.tsx";
import { StartsOn } from "./pipelines-page.tsx";
import { Revisions } from "./revisions.tsx";
import { StartButton } from "./start-form.tsx";

const TABS: { name: string; segment: string; content(pipeline: DocumentView): ReactNode }[] = [
  { name: "Runs", segment: "", content: ({ name }) => <RunList of={name} /> },
  { name: "Events", segment: "events", content: (pipeline) => <Heard pipeline={pipeline} /> },
  { name: "Editor", segment: "editor", content: (pipeline) => <Workbench stored={pipeline} /> },
  { name: "Revisions", segment: "revisions", content: (pipeline) => <Revisions pipeline={pipeline} /> },
  { name: "Badge", segment: "badge", content: ({ name }) => <Badge name={name} /> },
];

function Actions({ pipeline }: { pipeline: DocumentView }): ReactNode {
  const { name, pausedBy } = pipeline;
  const [, navigate] = useLocation();
  const removeIt = (): Promise<void> => remove(path`/pipelines/${name}`).then(() => navigate("/pipelines"));
  return (
    <>
      {!isMirrored(pipeline) && (
        <Action
          needs="admin"
          label="Delete"
          icon={Trash2}
          look="danger"
          title={`Delete ${name}?`}
          done={`Deleted ${name}`}
          perform={removeIt}
        >
          <p>No event will start it. Its runs stay, and those under way go on.</p>
        </Action>
      )}
      {pausedBy ? (
        <Action
          needs="operator"
          label="Resume"
          icon={Play}
          title={`Resume ${name}?`}
          done="Resumed"
          perform={() => post(path`/pipelines/${name}/resume`)}
        >
          <p>Events start it again. Replay those that came during the pause, if they should run.</p>
        </Action>
      ) : (
        <Action
          needs="operator"
          label="Pause"
          icon={Pause}
          title={`Pause ${name}?`}
          done="Paused"
          perform={() => post(path`/pipelines/${name}/pause`)}
        >
          <p>Until it is resumed, events are stored but do not start it.</p>
        </Action>
      )}
      <StartButton pipeline={pipeline} />
    </>
  );
}

export function PipelinePage({ name, tab = "" }: { name: string; tab?: string }): ReactNode {
  const query = useResource<DocumentView>(path`/pipelines/${name}`);
  const { data } = query;
  const current = TABS.find(({ segment }) => segment === tab) ?? TABS[0];
  const tabs = TABS.map((each) => ({
    name: each.name,
    href: path`/pipelines/${name}/${each.segment}`,
    isCurrent: each === current,
  }));
  const badge = data && (
    <>
      {data.pausedBy && <Status of="paused" label={`paused by ${data.pausedBy}`} />}
      <StartsOn on={data.on} />
    </>
  );
  return (
    <Page title={name} parent={["Pipelines", "/pipelines"]} badge={badge} actions={data && <Actions pipeline={data} />}>
      <Loaded query={query}>
        {(pipeline) => (
          <>
            {pipeline.problems.some(({ severity }) => severity === "error") && (
              <Notice tone="bad">
                The stored pipeline is no longer valid, so it cannot run. The editor shows why.
              </Notice>
            )}
            <Tabs label="Parts of the pipeline" tabs={tabs} />
            {current?.content(pipeline)}
          </>
        )}
      </Loaded>
    </Page>
  );
}

export const NewPipelinePage = (): ReactNode => (
  <Page title="New pipeline" parent={["Pipelines", "/pipelines"]}>
    <Workbench />
  </Page>
);
