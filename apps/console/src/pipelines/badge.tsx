import type { BadgeView } from "@switchyard/api";
import { Award } from "lucide-react";
import type { ReactNode } from "react";
import { path, put, remove } from "../api/client.ts";
import { useResource } from "../api/queries.ts";
import { Action } from "../ui/action.tsx";
import { Copyable } from "../ui/code.tsx";
import { Field } from "../ui/field.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";

export function Badge({ name }: { name: string }): ReactNode {
  const route = path`/pipelines/${name}/badge`;
  const none = (
    <Empty title="It has no badge" icon={Award}>
      <p>A badge shows anyone, without a token, whether the last run passed. An admin can turn it on.</p>
      <Action
        needs="admin"
        label="Turn on"
        look="primary"
        title={`Publish the status of ${name}?`}
        perform={(values) => put(route, values)}
      >
        <Field name="label" label="Label" placeholder={name} />
      </Action>
    </Empty>
  );
  const shown = (badge: BadgeView): ReactNode => (
    <div className="stack padded badge">
      <img src={badge.path} alt={`The status of ${name}`} />
      <Copyable text={`![${name}](${badge.url ?? location.origin + badge.path})`} what="the Markdown" />
      <p className="muted">
        Anyone can see it. Add <code>?branch=main</code> to show one branch.
      </p>
      <Action needs="admin" label="Turn off" look="danger" title="Turn the badge off?" perform={() => remove(route)}>
        <p>Pages that show it will have a broken image.</p>
      </Action>
    </div>
  );
  return (
    <Card>
      <Loaded query={useResource<BadgeView>(route)}>{(badge) => (badge.enabled ? shown(badge) : none)}</Loaded>
    </Card>
  );
}
