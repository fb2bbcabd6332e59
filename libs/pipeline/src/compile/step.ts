import type { Action, PlanNode, StepNode } from "../plan.ts";
import { needsHarness } from "../schema/common.ts";
import type { StepDocument, StepFields } from "../schema/step.ts";
import { compileAgent } from "./agent.ts";
import { compileApproval } from "./approval.ts";
import { compileCache } from "./cache.ts";
import { compileClone, NO_CLONE_SETTINGS } from "./clone.ts";
import { backgroundAction, compileCommand, compileSettings, isShortRun, requireWork } from "./command.ts";
import { bare, compileGroup, compileMember, groupOf, kindOf, unrunnable } from "./member.ts";
import { compileServices } from "./services.ts";
import type { Member, Site } from "./site.ts";
import { expandTemplate } from "./template.ts";

interface StepContext {
  /** The whole step, and its site. The site that a kind is given is that of its own key. */
  step: StepFields;
  outer: Site;
  name: string;
}

type Kind =
  "run" | "run-test" | "background" | "agent" | "clone" | "approval" | "barrier" | "template" | "group" | "parallel";
type Compile<Key extends Kind> = (value: NonNullable<StepFields[Key]>, site: Site, context: StepContext) => PlanNode;

const stepOf = (name: string, action: Action): StepNode => ({ ...bare(name), kind: "step", action });

const run: Compile<"run"> = (value, site, { step, outer, name }) => {
  const command = compileCommand(value, site, compileSettings(step.with, outer.in("with")));
  return stepOf(name, { kind: "run", command: requireWork(command, site) });
};

const group = (value: NonNullable<StepFields["group"]>, site: Site, { name }: StepContext): PlanNode =>
  compileGroup(value, site, { key: "steps", name, compileItem: (item, at) => compileStep(item, at) });

const template: Compile<"template"> = (value, site, { name }) =>
  expandTemplate(value, site, { level: "step", name, compileBody: (body, at) => compileStep(body, at, name) });

const KINDS: { [Key in Kind]: Compile<Key> } = {
  run,
  "run-test": (value, site, context) => {
    const module = "Harness Test Intelligence";
    site.ignore(value, { match: `every test runs, as choosing some needs ${module}` });
    for (const key of ["intelligence", "splitting"] as const) {
      if (value[key] && !value[key].disabled)
        site.in(key).error(`"${key}" is not supported: ${needsHarness(module)}`, { atKey: true });
    }
    return run(value, site, context);
  },
  background: (value, site, { step, outer, name }) => {
    if (step.strategy)
      outer.in("strategy").error("a background step has one host name, so it cannot have a strategy", { atKey: true });
    const command = requireWork(compileCommand(value, site, compileSettings(step.with, outer.in("with"))), site);
    return stepOf(
      name,
      backgroundAction(name, command, isShortRun(value) ? undefined : value.container, site.in("container")),
    );
  },
  agent: (value, site, context) => {
    const isTemplate = typeof value === "object" && value.uses !== undefined && !/[/:]/.test(value.uses);
    if (isTemplate) {
      const others = Object.keys(value).filter((key) => !["uses", "with", "env"].includes(key));
      for (const key of others)
        site.in(key).error(`"${key}" has no meaning beside the use of a template`, { atKey: true });
      return template(value, site, context);
    }
    return compileAgent(value, site, context);
  },
  clone: (value, site, { name }) => {
    const { repo, connector } = site.around.defaults.clone?.plan ?? {};
    const { plan, disabled } = compileClone(value, site, {
      disabled: false,
      plan: { ...NO_CLONE_SETTINGS.plan, repo, connector },
    });
    return groupIfDisabled(stepOf(name, { kind: "clone", clone: plan, implicit: false }), disabled);
  },
  approval: (value, site, { name }) => compileApproval(value, site, name),
  barrier: ({ name: barrier = "" }, site, { name }) => {
    const { barriers, isFragment } = site.compilation;
    if (!barriers.has(barrier) && !isFragment)
      site.in("name").error(`declare the barrier "${barrier}" under the pipeline's "barriers"`);
    return stepOf(name, { kind: "barrier", name: barrier });
  },
  template,
  group,
  parallel: group,
};

const KIND_NAMES = Object.keys(KINDS) as Kind[];
const TAKES_SETTINGS: (Kind | undefined)[] = ["run", "run-test", "background", "agent", undefined];
const AGENT_KEYS = [
  "task",
  "max_turns",
  "max_tokens",
  "connector",
  "model",
  "redact",
  "mcp",
  "rules",
  "skills",
  "tools",
];

// The step's own `disabled` would replace the one written inside its `clone`.
const groupIfDisabled = (node: StepNode, disabled: boolean): PlanNode =>
  disabled ? groupOf(node.name, [{ ...node, disabled }]) : node;

export function compileStep(document: StepDocument, site: Site, givenName?: string): Member {
  const { stage } = site.around;
  const isGroup = typeof document === "object" && ("group" in document || "parallel" in document);
  if (stage && !isGroup && givenName === undefined) stage.stepCount += 1;
  const fallbackName = givenName ?? (isGroup ? "group" : `step-${stage?.stepCount ?? 1}`);
  const identity = { level: "steps", fallbackName } as const;
  if (typeof document === "string") {
    return compileMember({}, site, identity, (outer, name) => run(document, outer, { step: {}, outer, name }));
  }
  const kind = kindOf(document, KIND_NAMES, site, "a step");
  const misplaced = [
    ...(TAKES_SETTINGS.includes(kind) ? [] : ["with"]),
    ...(kind && kind !== "agent" ? AGENT_KEYS : []),
    ...(TAKES_SETTINGS.includes(kind) && kind !== "background" ? [] : ["services"]),
  ];
  for (const key of misplaced.filter((each) => each in document)) {
    site.in(key).error(`"${key}" has no meaning beside "${kind}"`, { atKey: true });
  }
  if (document.services && document.strategy)
    site.in("services").error('a service has one host name, so its step cannot have a "strategy"', { atKey: true });
  const domain = `step-${stage?.stepCount}`;
  return compileMember(document, site, identity, (outer, name) => {
    const node = kind ? compileKind(kind, { step: document, outer, name }) : unrunnable(name, "the step is empty");
    const { restore, save } = compileCache(document.cache, outer.in("cache"));
    const services = compileServices(document.services, outer, domain);
    if (services.length > 0) return { ...groupOf(name, [...services, ...restore, node, ...save]), ownsServices: true };
    return restore.length + save.length > 0 ? groupOf(name, [...restore, node, ...save]) : node;
  });
}

function compileKind<Key extends Kind>(kind: Key, context: StepContext): PlanNode {
  const value = context.step[kind] as NonNullable<StepFields[Key]>;
  return KINDS[kind](value, context.outer.in(kind), context);
}
