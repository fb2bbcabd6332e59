import type { PresetName } from "@switchyard/pipeline";
import type { Job } from "../dialect.ts";
import { all, any, call, conditionOf, not, type Term, type Test } from "../family/logic.ts";
import { groupInRepository, stepsIn, type Workflow } from "../family/pipeline.ts";
import { type Budget, Scope } from "../family/scope.ts";
import type { Status } from "../family/when.ts";
import { at, embed, escapeText, member } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { type Matrix, readMatrix } from "./matrix.ts";
import { type Flavour, type Stage, translateStage } from "./stage.ts";
import { dependenciesOf } from "./step.ts";

const KEYS = [
  "name",
  "when",
  "steps",
  "services",
  "clone",
  "skip_clone",
  "workspace",
  "matrix",
  "labels",
  "depends_on",
  "runs_on",
  "concurrency",
  "variables",
  "pipeline",
  "branches",
  "platform",
];
const IGNORED = { notify: "notification channels are set up on the server", version: "there is one version" };

export interface Context extends Flavour {
  presets: PresetName[];
  budget: Budget;
  job: Job;
}

export function translateWorkflow(name: string, written: Written, context: Context): Workflow {
  // Like "variables", such keys only hold anchors.
  const holders = written.entries().flatMap(([key]) => (/^(?:x-|\.)/.test(key) ? [key] : []));
  written.checkKeys([...KEYS, ...holders], { ignored: IGNORED, unknown: "lenient" });
  if (written.has("pipeline") && written.has("steps"))
    written.get("steps").error('give "steps" or "pipeline", not both', { atKey: true });
  const scopeOf = (values: Iterable<[string, Term]>): Scope =>
    new Scope(context.presets, new Map([["CI_WORKFLOW_NAME", name], ...values]), context.budget);
  const matrix = readMatrix(written.get("matrix"), context.job.limits.matrixEntries);
  const { native, filters, statuses } = matrix
    ? withMatrix(name, written, matrix, scopeOf, context)
    : titled(written, scopeOf([]), context, []);
  const shared = scopeOf([]);
  return {
    name,
    written,
    stage: native,
    filters,
    dependsOn: (dependenciesOf(written.get("depends_on"), shared) ?? []).map((each) => ({
      ...each,
      isRequired: !each.isOptional,
    })),
    status: (dependencies) => statusTest(statuses, dependencies),
    concurrency: concurrencyOf(name, written.get("concurrency"), shared),
  };
}

function titled(written: Written, scope: Scope, context: Context, matrixNames: string[]): Stage {
  const stage = translateStage(written, scope, context, matrixNames);
  const own = scope.own.get(
    matrixNames.find((name) => name.toUpperCase() === "NAME" && context.presets[0] === "crow") ?? "",
  );
  const name =
    typeof own === "object" ? embed(own.expression) : own ? escapeText(own) : scope.text(written.get("name"));
  return { ...stage, native: { name, ...stage.native } };
}

/** A native strategy where that can say it. Otherwise a stage for each entry, with its values filled in. */
function withMatrix(
  name: string,
  written: Written,
  matrix: Matrix,
  scopeOf: (values: Iterable<[string, Term]>) => Scope,
  context: Context,
): Stage {
  const { names, entries } = matrix;
  const scope = scopeOf(names.map((each) => [each, { expression: member("matrix", each) }]));
  const trial = titled(written.quietly(), scope, context, names);
  const gatesEntries = trial.filters.some(({ test }) => typeof test === "object" && /\bmatrix[.[]/.test(test.text));
  if (!scope.needsMatrixValues && !gatesEntries) {
    const stage = titled(written, scope, context, names);
    return { ...stage, native: { strategy: { matrix: matrix.native }, ...stage.native } };
  }
  context.budget.left -=
    entries.length * (JSON.stringify(written.value).length + stepsIn(written) * JSON.stringify(names).length);
  if (context.budget.left < 0) {
    written.get("matrix").error("the matrix expands this file past the size limit", { atKey: true });
    return trial;
  }
  const stages = entries.map((entry) =>
    titled(written, scopeOf(names.map((each) => [each, entry.get(each) ?? ""])), context, names),
  );
  const parallel = stages.map(({ native, filters }, index) => {
    const test = gatesEntries ? any(filters.map((filter) => filter.test)) : true;
    const label = escapeText(`${name} (${[...(entries[index]?.values() ?? [])].join(", ")})`);
    const env = { ...Object(native.env), CI_WORKFLOW_NAME: escapeText(name) };
    return at(written, { ...native, name: native.name ?? label, env, if: conditionOf(test) });
  });
  return {
    native: { parallel },
    filters: stages.flatMap(({ filters }) => filters),
    statuses: stages[0]?.statuses ?? [],
  };
}

/** With `failure` alone, it runs when none of its dependencies succeeded. */
function statusTest(statuses: Status[], dependencies: number): Test {
  if (dependencies === 0 || !statuses.includes("failure")) return true;
  if (statuses.includes("success")) return call("always");
  return all(call("failure"), dependencies === 1 || not(call("contains", { expression: "needs.*.result" }, "success")));
}

function concurrencyOf(name: string, written: Written, scope: Scope): Workflow["concurrency"] {
  if (!written.exists) return undefined;
  if (written.isMap) written.checkKeys(["limit", "group"]);
  const count = written.isMap ? written.needed("limit", '"concurrency"') : written;
  const text = scope.fixed(count).text();
  if (text !== undefined && !/^\d+$/.test(text)) count.error("the limit must be a whole number");
  const group = groupInRepository(String(scope.text(written.get("group"))?.value ?? escapeText(name)));
  return Number(text) > 0 ? { written, group, limit: Number(text) } : undefined;
}
