import { type EventType, patternsOn, REPOS, withIgnore } from "./event-type.ts";
import { fieldsNamed } from "./fields.ts";

const group = "General";
const INPUTS_ELSEWHERE = { inputs: 'declare them under the pipeline\'s own "inputs"' };

export const GENERAL_EVENTS: EventType[] = [
  {
    name: "schedule",
    group,
    about: "A tick of the entry's `cron`, in its `timezone`. `name` names the schedule.",
    fields: fieldsNamed("scheduleName", "cron", "scheduledAt", "missed"),
    filters: {},
  },
  {
    name: "workflow_dispatch",
    group,
    about: "A manual start. Any pipeline can be started by hand, whether it lists this or not.",
    fields: fieldsNamed("actor"),
    filters: {},
    ignoredKeys: INPUTS_ELSEWHERE,
  },
  {
    name: "workflow_run",
    group,
    about: "A run of another pipeline, or of a GitHub Actions workflow, ended.",
    fields: fieldsNamed("pipeline", "conclusion", "outputs", "action", "repo", "branch", "commitSha", "url"),
    filters: {
      workflows: patternsOn("pipeline"),
      repos: REPOS,
      ...withIgnore("branches", patternsOn("branch")),
      types: patternsOn("action", { known: ["completed", "requested", "in_progress"], implied: ["completed"] }),
    },
  },
  {
    name: "workflow_call",
    group,
    about: "No source sends it by itself; post it to `/hooks/events`.",
    fields: {},
    filters: {},
    ignoredKeys: { ...INPUTS_ELSEWHERE, outputs: "no caller reads them", secrets: "no caller passes them" },
  },
  {
    name: "cdevent",
    group,
    about: "Any CDEvent. `action` is its subject type and predicate, such as `artifact.published`.",
    fields: fieldsNamed("action", "subject"),
    filters: { subjects: patternsOn("subject"), types: patternsOn("action") },
  },
];
