import type { ChannelView } from "@switchyard/api";
import { Bell } from "lucide-react";
import type { ReactNode } from "react";
import { useNamed } from "../api/queries.ts";
import { Copyable } from "../ui/code.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { type Column, NamedTable } from "../ui/table.tsx";

const COLUMNS: Column<ChannelView>[] = [
  { name: "Name", cell: ({ name }) => <strong>{name}</strong> },
  { name: "Type", cell: ({ type }) => type },
  { name: "Pipelines", cell: ({ pipelines }) => <code>{pipelines?.join(", ")}</code> },
  { name: "Outcomes", cell: ({ outcomes }) => outcomes?.join(", ") },
  { name: "To try it", cell: ({ name }) => <Copyable text={`switchyard channels test ${name} --config FILE`} /> },
];

export function ChannelsPage(): ReactNode {
  const empty = (
    <Empty title="No channels" icon={Bell}>
      <p>To hear of failed runs by mail, Slack or webhook, add one to the config file and restart:</p>
      <Copyable text={'channels: { team: { type: slack, url: "${SLACK_WEBHOOK_URL}" } }'} what="the example" />
    </Empty>
  );
  return (
    <Page title="Channels" about="Where news of runs is sent. The config file declares them.">
      <Card>
        <NamedTable query={useNamed<ChannelView>("/channels")} columns={COLUMNS} empty={empty} />
      </Card>
    </Page>
  );
}
