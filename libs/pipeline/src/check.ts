import { type Catalogue, triggerFieldNames } from "@switchyard/events";
import { toText } from "@switchyard/expression";
import { parseOn, type Trigger } from "@switchyard/triggers";
import type { Json } from "@switchyard/values";
import { countValues } from "./bulk.ts";
import { checkTemplate, compilePipeline } from "./compile/pipeline.ts";
import { type Compilation, Site } from "./compile/site.ts";
import { type OpenDocument, openDocuments } from "./open-documents.ts";
import type { Plan } from "./plan.ts";
import {
  DEFAULT_PIPELINE_LIMITS,
  type Focus,
  type Path,
  type PipelineLimits,
  type Position,
  type Problem,
} from "./problem.ts";
import type { Scalar } from "./schema/common.ts";
import type { PipelineDocument } from "./schema/document.ts";

const KINDS = ["pipeline", "agent", "agents", "template", "jobs"] as const;
const WORKFLOW_KEYS = ["on", "env", "permissions", "concurrency"];

/** How many times its size limit a file may grow through templates. */
const TEMPLATE_GROWTH = 4;
const BYTES_PER_REGEX_STEP = 8;
const PATTERN_WORK_PER_BYTE = 48;
const MOST_TRIGGER_VALUES = 5000;

export interface CheckOptions {
  limits?: PipelineLimits;
  /** The text of each stored template, by the name that `uses` gives. */
  templates?: ReadonlyMap<string, string>;
  /** The event types, where users have declared their own. */
  catalogue?: Catalogue;
  /** For text that was made from another file: where in that file a path came from. Problems get all that it gives. */
  locate?(path: Path, focus?: Focus): Position;
}

export type CheckedDocument =
  { kind: "pipeline"; name?: string; on?: Json; triggers: Trigger[]; plan: Plan } | { kind: "template"; name?: string };

/** Finds every problem in a file, in the order of their places, and compiles the documents that have no error. */
export function checkFile(
  text: string,
  options: CheckOptions = {},
): { documents: CheckedDocument[]; problems: Problem[] } {
  const found = new Map<string, Problem>();
  const note = (problem: Problem): void => void found.set(JSON.stringify(problem), problem);
  const opened = openDocuments(text, options.limits ?? DEFAULT_PIPELINE_LIMITS, note, options.locate);
  if (opened.length === 0 && found.size === 0) {
    note({ line: 1, column: 1, message: 'the file is empty: start it with "pipeline:"', severity: "error" });
  }
  const budget = budgetOf(options.limits ?? DEFAULT_PIPELINE_LIMITS);
  const documents = opened.flatMap((each) => {
    const checked = checkDocument(each, options, budget);
    return checked && !each.hasErrors() ? [checked] : [];
  });
  return {
    documents,
    problems: [...found.values()].sort((one, other) => one.line - other.line || one.column - other.column),
  };
}

function budgetOf({ pipelineBytes, isStored }: PipelineLimits): Compilation["budget"] {
  const bytes = isStored ? Number.POSITIVE_INFINITY : Math.max(pipelineBytes, DEFAULT_PIPELINE_LIMITS.pipelineBytes);
  return {
    templateBytes: TEMPLATE_GROWTH * bytes,
    regexSteps: bytes / BYTES_PER_REGEX_STEP,
    patternWork: PATTERN_WORK_PER_BYTE * bytes,
    regexes: new Map(),
  };
}

function checkDocument(
  { document, report, wasRemoved }: OpenDocument,
  options: CheckOptions,
  budget: Compilation["budget"],
): CheckedDocument | undefined {
  const [kind, second] = KINDS.filter((each) => each in document);
  const compilation: Compilation = {
    limits: options.limits ?? DEFAULT_PIPELINE_LIMITS,
    templates: options.templates ?? new Map(),
    triggerFields: triggerFieldNames(options.catalogue),
    isFragment: kind === "template",
    ids: { steps: new Set(), stages: new Set() },
    counts: { nodes: 0, stages: 0, caches: 0, hints: 0, agents: 0 },
    budget,
    secrets: new Map(),
    barriers: new Set(),
    needed: new Set(),
    finalChecks: [],
  };
  const bindings = { inputs: new Map(), loops: [] };
  const top = new Site(compilation, { bindings, report, wasRemoved, templateChain: [], defaults: {} });
  if (!kind) return top.missing('a document needs "pipeline", "agent" or "template"');
  if (second) top.in(second).error(`a document cannot have both "${kind}" and "${second}"`, { atKey: true });
  if (kind === "agents") top.in(kind).warn('"agents" is read as "agent"', { atKey: true });
  if (![undefined, "1", "1.0", "v1"].includes(textOf(document.version)))
    top.in("version").error("the only version is 1");
  top.ignore(document, { defaults: "set values on the stages or steps" });
  for (const key of kind === "jobs" ? [] : WORKFLOW_KEYS.filter((each) => each in document)) {
    top.in(key).error(`"${key}" belongs inside "${kind}"; indent it`, { atKey: true });
  }

  let checked: CheckedDocument;
  if (kind === "template") {
    const { template = {} } = document;
    checkTemplate(template, top.in(kind));
    const [name, version] = [textOf(template.name ?? document.name), textOf(template.version)];
    checked = { kind, name: name && version ? `${name}@${version}` : name };
  } else {
    const { name, on, env, jobs, permissions, concurrency } = document;
    const workflow = { on, env, jobs, concurrency, ...(permissions !== undefined && { permissions }) };
    const [pipeline, site]: [PipelineDocument, Site] =
      kind === "jobs" ? [workflow, top] : [document[kind] ?? {}, top.in(kind)];
    checked = {
      kind: "pipeline",
      name: textOf(pipeline.id ?? pipeline.name ?? name),
      on: pipeline.on,
      triggers: checkOn(pipeline.on, site.in("on"), options.catalogue),
      plan: compilePipeline(pipeline, site),
    };
  }
  for (const check of compilation.finalChecks) check();
  return checked;
}

function checkOn(on: Json | undefined, site: Site, catalogue: Catalogue | undefined): Trigger[] {
  if (on === undefined) return [];
  if (!site.compilation.limits.isStored && countValues(on) > MOST_TRIGGER_VALUES)
    return site.error(`"on" has more than the limit of ${MOST_TRIGGER_VALUES} values`, { atKey: true }) ?? [];
  const { triggers, problems } = parseOn(on, catalogue);
  for (const { path, message, severity, atKey } of problems)
    site.around.report(severity, [...site.path, ...path], message, { atKey });
  return triggers;
}

const textOf = (value: Scalar | undefined): string | undefined => (value === undefined ? undefined : toText(value));
