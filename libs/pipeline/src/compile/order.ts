import type { GroupNode, PlanNode } from "../plan.ts";
import type { Member } from "./site.ts";

export interface Arrangement {
  /** Members without `needs` wait for nothing, instead of for all that come before. */
  atOnce?: boolean;
  /** They run in order before every member, whatever it needs. */
  first?: PlanNode[];
  last?: PlanNode[];
}

/** Resolves `needs`, refuses cycles, and gives each child what it waits for. */
export function arrange(
  members: Member[],
  { atOnce, first = [], last = [] }: Arrangement = {},
): Pick<GroupNode, "children" | "order"> {
  const all: Member[] = [...first.map((node) => ({ node })), ...members, ...last.map((node) => ({ node }))];
  const needs = resolveNeeds(all);
  const order = sortByNeeds(all, needs);
  const children = all.map(({ node }) => node);
  // A member without needs waits for all since the last such member, which itself waited for the rest.
  let frontier: number[] = [];
  for (const index of order) {
    const [node, named] = [children[index], needs[index]];
    if (!node) continue;
    const waitsInLine = !named && !atOnce;
    children[index] = { ...node, after: waitsInLine ? frontier : [...(named ?? []), ...first.keys()] };
    if (waitsInLine) frontier = [index];
    else frontier.push(index);
  }
  return { children, order };
}

function resolveNeeds(members: Member[]): (number[] | undefined)[] {
  const byId = new Map<string, number[]>();
  const explicit = new Set<string>();
  members.forEach(({ node, id }, index) => {
    if (id && explicit.has(id.value)) id.site.error(`the id "${id.value}" is used twice`);
    if (id) explicit.add(id.value);
    for (const each of node.ids) byId.get(each)?.push(index) ?? byId.set(each, [index]);
  });
  const names = members.flatMap(({ node }) => node.ids.slice(0, 1));
  return members.map(({ needs }) =>
    needs?.flatMap(({ value, site }) => {
      const found = byId.get(value);
      if (!found) site.error(`nothing in the same list is called "${value}"${site.hint(value, names)}`);
      return found ?? [];
    }),
  );
}

/** List order, except that each member comes after all that it needs. */
function sortByNeeds(members: Member[], needs: (number[] | undefined)[]): number[] {
  const sorted = new Set<number>();
  const trail = new Set<number>();
  const visit = (index: number): void => {
    if (sorted.has(index)) return;
    if (trail.has(index)) {
      const names = [...[...trail].slice([...trail].indexOf(index)), index].map((each) => members[each]?.node.name);
      members[index]?.needs?.[0]?.site.error(`"needs" forms a cycle: ${names.join(" needs ")}`);
      return;
    }
    trail.add(index);
    for (const needed of needs[index] ?? []) visit(needed);
    trail.delete(index);
    sorted.add(index);
  };
  for (const index of members.keys()) visit(index);
  return [...sorted];
}
