import { parseExpression } from "@switchyard/expression";
import type { PresetName } from "@switchyard/pipeline";
import type { Job } from "../dialect.ts";
import { at, embed, escapeText, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { all, any, conditionOf, type Test } from "./logic.ts";
import { type EventTable, triggersOf } from "./triggers.ts";
import type { Filter } from "./when.ts";

/** A Woodpecker workflow or a Drone pipeline, translated as far as that can be done without its neighbours. */
export interface Workflow {
  name: string;
  written: Written;
  /** The keys of its stage, but for `id`, `needs` and `if`. */
  stage: NativeMap;
  filters: Filter[];
  /** With `isRequired`, it runs only for an event that the other runs for. */
  dependsOn: { name: string; written: Written; isRequired: boolean }[];
  /** What it makes of the results of those that it depends on. */
  status(dependencies: number): Test;
  concurrency?: { written: Written; group: Native; limit: number };
}

export interface Family {
  presets: PresetName[];
  events: EventTable;
  /** What the dialect calls a workflow. */
  noun: string;
}

export const stepsIn = (workflow: Written): number =>
  ["steps", "pipeline", "services", "clone"]
    .map((key) => workflow.get(key))
    .reduce((sum, list) => sum + (list.isMap ? list.entries() : list.items()).length, 0);

/** Before any work is done on them. */
export function refuseTooMany({ documents, limits: { matrixEntries: most, stepsPerRun } }: Job): boolean {
  documents[most]?.error(`a pipeline can be made of at most ${most} documents`);
  let steps = 0;
  const past = documents.find((document) => {
    steps += stepsIn(document);
    return steps > stepsPerRun;
  });
  past?.error(`a run would have more than the limit of ${stepsPerRun} steps`);
  return documents.length > most || past !== undefined;
}

/** One pipeline, with a stage for each workflow. */
export function assemble(workflows: Workflow[], { presets, events, noun }: Family, job: Job): Native {
  const byName = new Map<string, Workflow>();
  for (const workflow of workflows) {
    if (byName.has(workflow.name)) workflow.written.error(`another ${noun} is also called "${workflow.name}"`);
    else byName.set(workflow.name, workflow);
  }
  const isAlone = workflows.length === 1;
  const tests = testsOf(byName);
  const stages = [...byName.values()].map((workflow) => {
    const needs = workflow.dependsOn.flatMap(({ name, written, isRequired }) => {
      if (byName.has(name)) return [at(written, escapeText(name))];
      const missing = `there is no ${noun} "${name}" among the files given`;
      if (isAlone || !isRequired) written.warn(`${missing}, so nothing waits for it`);
      else written.error(missing + written.hint(name, byName.keys()));
      return [];
    });
    const test = all(workflow.status(needs.length), isAlone || (tests.get(workflow) ?? true));
    const { name, ...rest } = workflow.stage;
    const id = escapeText(workflow.name);
    return at(workflow.written, { id, name, needs: unlessEmpty(needs), if: conditionOf(test), ...rest });
  });
  // One that requires another runs only when that one does, so it adds no event.
  const leading = workflows.filter(
    ({ dependsOn }) => !dependsOn.some(({ name, isRequired }) => isRequired && byName.has(name)),
  );
  const filters = leading.flatMap((workflow) => workflow.filters);
  const isAllInOn = filters.every(({ isPlain }) => isPlain);
  const gate = isAllInOn ? undefined : conditionOf(any(filters.map(({ test }) => test)));
  // Each stage has its own test, so a gate that is too long for one expression can be done without.
  const isUsable = isAlone || typeof gate !== "string" || parseExpression(gate).expression !== undefined;
  return {
    pipeline: {
      on: unlessEmpty(triggersOf(filters, events, job)),
      if: isUsable ? at(filters[0]?.written ?? job.documents[0], gate) : undefined,
      concurrency: concurrencyOf(workflows, noun),
      "env-preset": presets.length > 1 ? presets : presets[0],
      stages: isAlone ? stages : [{ parallel: stages }],
    },
  };
}

/** For which events each workflow runs: those that pass its own filters, and those of all that it requires. */
function testsOf(byName: Map<string, Workflow>): Map<Workflow, Test> {
  const own = new Map([...byName.values()].map((each) => [each, any(each.filters.map(({ test }) => test))]));
  const testOf = (workflow: Workflow): Test => {
    const required = new Set([workflow]);
    for (const { dependsOn } of required) {
      for (const { name, isRequired } of dependsOn) required.add((isRequired && byName.get(name)) || workflow);
    }
    return all(...[...required].map((each) => own.get(each) ?? true));
  };
  return new Map([...byName.values()].map((workflow) => [workflow, testOf(workflow)]));
}

/** A run is held as a whole, and one at a time. */
function concurrencyOf(workflows: Workflow[], noun: string): Native {
  const [first, ...others] = workflows.flatMap(({ concurrency }) => concurrency ?? []);
  if (!first) return undefined;
  for (const { written } of others) written.ignore(`a run has one group, which an earlier ${noun} has named`);
  if (first.limit > 1) first.written.warn(`runs of a group go one at a time, not ${first.limit}`);
  if (workflows.length > 1) first.written.warn(`the whole run waits for its turn, not only this ${noun}`);
  return at(first.written, { group: first.group });
}

/** A group's name is the repository's own. */
export const groupInRepository = (name: string): string => `${embed("trigger.repo")}/${name}`;
