import { literalOf, referencesIn, toText } from "@switchyard/expression";
import { NODES_PER_STEP } from "../bulk.ts";
import type { Controls, GroupNode, PlanNode, StepNode } from "../plan.ts";
import type { Scalar } from "../schema/common.ts";
import type { ControlsDocument } from "../schema/parts.ts";
import type { GroupDocument } from "../schema/step.ts";
import { ONE_POOL } from "./command.ts";
import { compileOnFailure } from "./failure.ts";
import { arrange } from "./order.ts";
import { ANY_TEXT, DURATION, fixed, open, wholeNumber } from "./settings.ts";
import type { Member, Site } from "./site.ts";
import { compileStrategy } from "./strategy.ts";
import { asksForStatus, compileCondition, withEnv } from "./text.ts";

const PER_PASS_ROOTS = ["matrix", "strategy", "for", "status", "env", "step", "stage", "execution"];

export const NO_STATUS_SETTINGS = "commit statuses are set up in the server's configuration";

export interface Identity {
  level: "steps" | "stages";
  /** For one that has neither a name nor an id. */
  fallbackName: string;
}

export const bare = (name: string): Controls => ({ name, ids: [], after: [] });

export const unrunnable = (name: string, why: string): StepNode => ({
  ...bare(name),
  kind: "step",
  action: { kind: "unrunnable", why },
});

export const groupOf = (name: string, nodes: PlanNode[]): GroupNode => ({
  ...bare(name),
  kind: "group",
  ...arrange(nodes.map((node) => ({ node }))),
});

/** Compiles what stages and steps have in common, around the node that `compileBody` makes. */
export function compileMember(
  document: ControlsDocument,
  outer: Site,
  { level, fallbackName }: Identity,
  compileBody: (site: Site, name: string) => PlanNode,
): Member {
  const { counts, limits } = outer.compilation;
  counts.nodes += 1;
  // Templates can multiply what is written.
  if (counts.nodes > limits.stepsPerRun * NODES_PER_STEP) return { node: unrunnable(fallbackName, "too many steps") };
  outer.ignore(document, { ...(level === "steps" && { delegate: ONE_POOL }), status: NO_STATUS_SETTINGS });

  const { inside, loop } = document.strategy ? compileStrategy(document.strategy, outer) : { inside: outer };
  const site = withEnv(document.env, inside);
  const title = open(document.name, site.in("name"), ANY_TEXT);
  const written = title && literalOf(title.text.template);
  const id = document.id === undefined ? undefined : toText(document.id);
  const name = written ?? id ?? fallbackName;
  const ids = [...new Set([id, written, written && generatedId(written)].filter((each) => each !== undefined))];
  for (const each of ids) outer.compilation.ids[level].add(each);

  const body = compileBody(site, name);
  const condition = compileCondition(document.if, site.in("if"));
  const controls = {
    ids,
    title: written === undefined ? title : undefined,
    disabled: document.disabled,
    condition,
    runsAfterFailure: condition ? asksForStatus(condition) : body.runsAfterFailure,
    timeout: fixed(document.timeout, site.in("timeout"), DURATION) ?? body.timeout,
    onFailure: compileOnFailure(document["on-failure"], site.in("on-failure")),
  };
  const single: PlanNode = { ...body, ...controls };
  const { disabled, runsAfterFailure } = controls;
  // A condition that is the same for every pass also guards the strategy, whose matrix may exist only when it holds.
  const isPerPass = condition && referencesIn(condition.expression).some(({ root }) => PER_PASS_ROOTS.includes(root));
  const guard = isPerPass ? undefined : condition;
  const needs = document.needs === undefined ? undefined : outer.in("needs").each(document.needs, writtenText);
  for (const { value } of needs ?? []) outer.compilation.needed.add(value);
  return {
    node: loop
      ? { ...bare(name), kind: "loop", ...loop, ids, disabled, runsAfterFailure, condition: guard, body: single }
      : single,
    id: id === undefined ? undefined : { value: id, site: outer.in("id") },
    needs,
  };
}

/** A `group` or `parallel` of stages or steps. */
export function compileGroup<Key extends Identity["level"], Item>(
  document: GroupDocument<Key, Item>,
  site: Site,
  { key, name, compileItem }: { key: Key; name: string; compileItem(item: Item, site: Site): Member },
): GroupNode {
  const isList = Array.isArray(document);
  const members = (isList ? site : site.in(key)).each<Item, Member>(isList ? document : document[key], compileItem);
  if (members.length === 0) site.missing(`"${site.key}" needs at least one of "${key}"`);
  const limit = isList ? undefined : document.parallel;
  const isLimit = limit !== undefined && limit !== true && limit !== false && limit !== 0;
  return {
    ...bare(name),
    kind: "group",
    ...arrange(members, { atOnce: site.key === "parallel" || limit === true || isLimit }),
    maxParallel: isLimit ? open(limit, site.in("parallel"), wholeNumber(1)) : undefined,
  };
}

/** The one key of `kinds` that the document has. */
export function kindOf<Kind extends string>(
  document: object,
  kinds: readonly Kind[],
  site: Site,
  what: string,
): Kind | undefined {
  const [kind, second] = kinds.filter((each) => each in document);
  if (second) site.in(second).error(`${what} cannot have both "${kind}" and "${second}"`, { atKey: true });
  if (!kind) site.missing(`${what} needs one of: ${kinds.join(", ")}`);
  return kind;
}

const writtenText = (value: Scalar, site: Site): { value: string; site: Site } => ({ value: toText(value), site });

/** What Harness calls a stage or step that has no id. */
const generatedId = (name: string): string => `${name.replace(/\W/g, "")}_1`;
