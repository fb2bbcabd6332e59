import { all } from "../family/logic.ts";
import { delegateOf } from "../family/placement.ts";
import type { Scope } from "../family/scope.ts";
import { arrangeSteps } from "../family/step.ts";
import { type Filter, listTest, type Status, statusesOf } from "../family/when.ts";
import { at, escapeText, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { translateClone } from "./clone.ts";
import { namedItems, type StepSetting, translateStep } from "./step.ts";
import { filterOf, filtersOf, type Setting } from "./when.ts";

const SET_BY_AGENT = { repo: "a pool is not tied to a repository", backend: "the pool decides the backend" };

export interface Flavour {
  events: string[];
  workspace: string;
}

export interface Stage {
  native: NativeMap;
  filters: Filter[];
  statuses: Status[];
}

/** A workflow, or one entry of its matrix, as a stage. */
export function translateStage(workflow: Written, scope: Scope, flavour: Flavour, matrixNames: string[]): Stage {
  const isOldForm = workflow.has("pipeline");
  const stepList = isOldForm ? workflow.get("pipeline") : workflow.needed("steps", "a workflow");
  const [namedSteps, namedServices] = [
    namedItems(stepList, "step", scope),
    namedItems(workflow.get("services"), "service", scope),
  ];
  const platform = platformOf(
    workflow,
    [...namedSteps, ...namedServices].map(([, step]) => step),
    scope,
  );
  const tested = platform.os && platform.arch ? `${platform.os}/${platform.arch}` : undefined;
  if (tested) scope.own.set("CI_SYSTEM_PLATFORM", tested);
  const filters = workflowFilters(workflow, { scope, events: flavour.events, platform: tested });
  const statuses = workflow.has("runs_on")
    ? statusesOf(workflow.get("runs_on"), scope)
    : [...new Set(filters.flatMap((filter) => filter.statuses))];
  const { base, checkout } = workspaceOf(workflow.get("workspace"), flavour.workspace, scope);
  const setting: StepSetting = {
    scope,
    events: flavour.events,
    platform: tested ?? matrixPlatform(scope),
    inRecovery: statuses.includes("failure"),
    isOldForm,
    checkout,
    matrixNames,
    volumes: new Map(),
  };
  const cloned = translateClone(workflow, setting);
  const arranged = arrangeSteps(
    namedServices.map(([name, service]) => translateStep(name, service, setting, true)),
    namedSteps.map(([name, step]) => translateStep(name, step, setting)),
  );
  const labels = workflow.get("labels").entries();
  for (const [key, why] of Object.entries(SET_BY_AGENT)) workflow.get("labels").get(key).ignore(why);
  const native = {
    platform: at(platform.written, unlessEmpty({ os: platform.os, arch: platform.arch })),
    delegate: delegateOf(
      labels.filter(([key]) => key !== "platform" && !Object.hasOwn(SET_BY_AGENT, key)),
      scope,
    ),
    workspace: at(workflow.get("workspace"), base),
    env: unlessEmpty({ CI_WORKSPACE: checkout ? `${base}/${checkout}` : undefined, CI_SYSTEM_PLATFORM: tested }),
    clone: cloned.clone,
    volumes: unlessEmpty([...setting.volumes.values()]),
    services: arranged.services,
    steps: at(stepList, [...cloned.steps, ...arranged.steps] satisfies Native[]),
  };
  return { native, filters, statuses };
}

/** Without `when`, it runs for every event. `branches` is the older way to say for which branches. */
function workflowFilters(workflow: Written, setting: Setting): Filter[] {
  const [when, branches] = [workflow.get("when"), workflow.get("branches")];
  const own = when.items().length > 0 ? filtersOf(when, setting) : [filterOf(when.get("event"), setting)];
  for (const { written } of own) written.get("matrix").ignore('only a step\'s "when" tests the matrix');
  if (!branches.exists) return own;
  const test = listTest({ expression: "env.CI_COMMIT_BRANCH" }, branches, setting.scope);
  const unlessTag = typeof test === "boolean" ? test : { text: `(env.CI_PIPELINE_EVENT == 'tag' || ${test.text})` };
  return own.map((filter) => ({ ...filter, test: all(filter.test, unlessTag), isPlain: false }));
}

/** From the label, or else from the node selectors of its steps: all of a stage runs on one architecture. */
function platformOf(
  workflow: Written,
  steps: Written[],
  scope: Scope,
): { written: Written; os?: string; arch?: string } {
  const written = workflow.has("platform") ? workflow.get("platform") : workflow.get("labels").get("platform");
  const [os, labelled] =
    scope
      .fixed(written)
      .text()
      ?.split("/")
      .map((part) => (part.includes("*") ? "" : part)) ?? [];
  let [arch, source] = [labelled || undefined, written];
  for (const step of steps) {
    const selector = step.get("backend_options").get("kubernetes").get("nodeSelector").get("kubernetes.io/arch");
    const wanted = scope.fixed(selector).text();
    if (wanted && !arch) [arch, source] = [wanted, selector];
    else if (wanted && wanted !== arch)
      selector.error(`the steps of a workflow share one architecture, which is ${arch}`);
  }
  return { written: source, os: os || (arch && "linux"), arch };
}

function matrixPlatform(scope: Scope): string | undefined {
  const term = scope.own.get("platform");
  if (typeof term === "object") scope.needsMatrixValues = true;
  return typeof term === "object" ? "" : term;
}

function workspaceOf(workspace: Written, usual: string, scope: Scope): { base: string; checkout: string } {
  workspace.checkKeys(["base", "path"]);
  const base = scope.fixed(workspace.get("base")).text() ?? usual;
  const checkout = String(scope.text(workspace.get("path"))?.value ?? "").replace(/^\.?(?:\/|$)|\/$/g, "");
  return { base: escapeText(base.replace(/(?<=.)\/$/, "")), checkout };
}
