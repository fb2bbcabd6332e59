import { isJsonObject, type JsonObject } from "@switchyard/values";
import type { Dialect, Job } from "../dialect.ts";
import { assemble, refuseTooMany } from "../family/pipeline.ts";
import { budgetFor } from "../family/scope.ts";
import { type EventTable, PULL_REQUEST_CHANGES, PUSHES } from "../family/triggers.ts";
import type { Native } from "../toolkit/native.ts";
import { hasOwnSteps, holdsContainers } from "../toolkit/recognise.ts";
import { translateWorkflow } from "./workflow.ts";

const SHARED_EVENTS: EventTable = {
  ...PUSHES,
  pull_request: { type: "pull_request", actions: PULL_REQUEST_CHANGES },
  deployment: { type: "deployment" },
  cron: { type: "schedule" },
  manual: { type: "workflow_dispatch" },
};
const CLOSED = { type: "pull_request", actions: ["closed"] };
const LATER_EVENTS: EventTable = { pull_request_closed: CLOSED, release: { type: "release", actions: ["published"] } };
const METADATA = ["edited", "labeled", "unlabeled", "milestoned", "demilestoned", "assigned", "unassigned"];

/** Before version 1, steps stood under `pipeline`, which is also how a native file starts. */
const isOldForm = ({ pipeline }: JsonObject): boolean =>
  isJsonObject(pipeline) && !("stages" in pipeline || "jobs" in pipeline) && holdsContainers(pipeline);

export const woodpecker: Dialect = {
  title: "Woodpecker",
  runs: true,
  paths: /\.woodpecker(?:\/[^/]+)?\.ya?ml$/i,
  homes: [".woodpecker/", ".woodpecker.yaml", ".woodpecker.yml"],
  joinsFiles: true,
  substitutes: true,
  recognises: (document) => hasOwnSteps(document) || isOldForm(document),
  translate: (job) =>
    translateFiles(job, "woodpecker", { pull_request_metadata: { type: "pull_request", actions: METADATA } }),
};

export const crow: Dialect = {
  ...woodpecker,
  title: "Crow",
  paths: /\.crow(?:\/[^/]+)?\.ya?ml$/i,
  homes: [".crow/", ".crow.yaml", ".crow.yml"],
  recognises: (document) =>
    hasOwnSteps(document) &&
    ("notify" in document || /"pull_request_(?:merged|edited)"/.test(JSON.stringify([document.when, document.steps]))),
  translate: (job) =>
    translateFiles(job, "crow", {
      pull_request_merged: CLOSED,
      pull_request_edited: { type: "pull_request", actions: ["edited"] },
    }),
};

function translateFiles(job: Job, preset: "woodpecker" | "crow", ownEvents: EventTable): Native {
  const { documents } = job;
  if (refuseTooMany(job)) return undefined;
  const isOld = documents.every((document) => document.has("pipeline"));
  const events = isOld ? SHARED_EVENTS : { ...SHARED_EVENTS, ...LATER_EVENTS, ...ownEvents };
  const presets = isOld ? [preset, "drone" as const] : [preset];
  const context = { presets, events: Object.keys(events), workspace: `/${preset}`, budget: budgetFor(job), job };
  const workflows = documents.map((document) => {
    const { file } = document.origin;
    const stem = file.replace(/^.*[/\\]/, "").replace(/^\.|\.ya?ml$/gi, "") || "workflow";
    const together = documents.filter(({ origin }) => origin.file === file);
    // The documents of one file need names of their own.
    const name =
      together.length > 1 ? (document.get("name").text() ?? `${stem}-${together.indexOf(document) + 1}`) : stem;
    return translateWorkflow(name, document, context);
  });
  return assemble(workflows, { presets, events, noun: "workflow" }, job);
}
