import { toText } from "@switchyard/expression";
import type { Dialect } from "../dialect.ts";
import { at, type Native, quote, unlessEmpty } from "../toolkit/native.ts";
import { Written } from "../toolkit/written.ts";
import { type Bound, combine, Scope } from "./scope.ts";
import { hasTagFilter, translateWorkflow } from "./workflow.ts";

const KEYS = ["version", "orbs", "executors", "commands", "parameters", "jobs", "workflows", "aliases", "references"];

export const circleci: Dialect = {
  title: "CircleCI",
  runs: false,
  paths: /(?:^|\/)\.circleci\/config\.ya?ml$/i,
  homes: [".circleci/config.yml", ".circleci/config.yaml"],
  recognises: (document) =>
    /^2/.test(toText(document.version ?? null)) && ("jobs" in document || "workflows" in document),
  translate({ documents: [config, second], limits }) {
    second?.error("a CircleCI file holds one config");
    config.checkKeys(KEYS, { unknown: "warning" });
    const bare = new Scope(config, { left: limits.pipelineBytes });
    const parameters = config
      .get("parameters")
      .entries()
      .map(([name, parameter]): [string, Bound] => {
        parameter.warn("its default is written in wherever it is used", { atKey: true });
        return [name, { value: parameter.get("default"), scope: bare }];
      });
    const scope = bare.with("pipeline.parameters", parameters);
    const workflows = workflowsOf(config);
    const schedules = workflows.flatMap(([name, workflow]) => schedulesOf(name, workflow));
    const hearsTags = workflows.some(([, workflow]) => hasTagFilter(workflow));
    const stages = workflows.flatMap(([name, workflow]) => {
      workflow.checkKeys(["jobs", "triggers", "when", "unless"], { unknown: "warning" });
      const byEvent = workflow.has("triggers")
        ? `trigger.scheduleName == ${quote(name)}`
        : schedules.length === 0 || "trigger.event != 'schedule'";
      const when = !workflow.has("when") || scope.logic(workflow.get("when"));
      const condition = combine([byEvent, when, combine([scope.logic(workflow.get("unless"))], "&&", true)], "&&");
      if (condition === false)
        workflow.warn('with the parameters\' defaults it never runs; change the "if" of its stages', { atKey: true });
      const prefix = workflows.length > 1 ? `${name}-` : "";
      return translateWorkflow(workflow.get("jobs").items(), scope, { prefix, condition, hearsTags });
    });
    const hearsPushes = workflows.some(([, workflow]) => !workflow.has("triggers"));
    const push = hearsTags ? null : { branches: ["**"] };
    const on = { push: hearsPushes ? push : undefined, schedule: unlessEmpty(schedules) };
    return { pipeline: { on, jobs: at(config, Object.fromEntries(stages)) } };
  },
};

/** Without a workflow, the job `build` runs. */
function workflowsOf(config: Written): [string, Written][] {
  const written = config
    .get("workflows")
    .entries()
    .filter(([name]) => name !== "version");
  if (written.length > 0) return written;
  config.needed("jobs", "a config without workflows").needed("build", "a config without workflows");
  return [["build", new Written({ jobs: ["build"] }, config.origin, ["jobs"])]];
}

function schedulesOf(name: string, workflow: Written): Native[] {
  return workflow
    .get("triggers")
    .items()
    .map((trigger) => {
      const schedule = trigger.needed("schedule", "a trigger");
      schedule.get("filters").ignore("a schedule runs on the default branch");
      return at(schedule, { cron: schedule.needed("cron", "a schedule").text(), name });
    });
}
