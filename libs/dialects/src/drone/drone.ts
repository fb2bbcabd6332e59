import type { Dialect } from "../dialect.ts";
import { assemble, refuseTooMany } from "../family/pipeline.ts";
import { budgetFor } from "../family/scope.ts";
import type { Written } from "../toolkit/written.ts";
import { EVENTS } from "./when.ts";
import { translateWorkflow } from "./workflow.ts";

/** The kinds of document that can stand beside pipelines, and why each has no effect. */
const OTHER_KINDS: Record<string, string> = {
  secret: "store a secret of its name with: switchyard secrets set",
  signature: "runs for forks wait for approval instead",
};

export const drone: Dialect = {
  title: "Drone",
  runs: true,
  paths: /\.drone\.ya?ml$/i,
  homes: [".drone.yml", ".drone.yaml"],
  substitutes: true,
  recognises: (document) => document.kind === "pipeline" && !("apiVersion" in document || "pipeline" in document),
  translate(job) {
    if (refuseTooMany(job)) return undefined;
    const budget = budgetFor(job);
    const workflows = job.documents.filter(isPipeline).map((document) => translateWorkflow(document, budget));
    if (workflows.length === 0) return undefined;
    return assemble(workflows, { presets: ["drone"], events: EVENTS, noun: "pipeline" }, job);
  },
};

function isPipeline(document: Written): boolean {
  const kind = document.get("kind");
  const name = kind.text();
  if (name === undefined) {
    const advice = document.has("pipeline") ? '; a file for Drone 0.8 can be read as the dialect "woodpecker"' : "";
    document.error(`a document needs "kind: pipeline"${advice}`);
  } else if (Object.hasOwn(OTHER_KINDS, name)) kind.warn(`this ${name} is ignored: ${OTHER_KINDS[name]}`);
  else if (name !== "pipeline") kind.error(`the kind "${name}" is not supported: give the pipelines themselves`);
  return name === "pipeline";
}
