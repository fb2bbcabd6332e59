import type { GroupNode } from "../plan.ts";
import type { ContainerDocument } from "../schema/parts.ts";
import { backgroundAction } from "./command.ts";
import { compileContainer } from "./container.ts";
import { bare } from "./member.ts";
import { arrange } from "./order.ts";
import type { Member, Site } from "./site.ts";
import { withEnv } from "./text.ts";

/** One group that starts them all, or nothing. Services with a `domain` are those of one step. */
export function compileServices(
  services: Record<string, ContainerDocument> | undefined,
  site: Site,
  domain?: string,
): GroupNode[] {
  const members = Object.entries(services ?? {}).map(([name, written]): Member => {
    const at = withEnv(typeof written === "object" ? written.env : undefined, site.in("services", name));
    const command = { container: compileContainer(written, at), settings: [], env: at.bindings.env };
    if (!command.container.image) at.missing('a service needs an "image"');
    return { node: { ...bare(name), kind: "step", action: backgroundAction(name, command, written, at, domain) } };
  });
  return members.length > 0 ? [{ ...bare("services"), kind: "group", ...arrange(members, { atOnce: true }) }] : [];
}
