import { all, type Term, type Test } from "../family/logic.ts";
import type { Scope } from "../family/scope.ts";
import { type EventTable, PULL_REQUEST_CHANGES, PUSHES } from "../family/triggers.ts";
import { chosen, eventTest, type Filter, listTest, pathTest, plainPatterns, statusesOf } from "../family/when.ts";
import type { Written } from "../toolkit/written.ts";

export const EVENTS: EventTable = {
  ...PUSHES,
  pull_request: { type: "pull_request", actions: PULL_REQUEST_CHANGES },
  promote: { type: "deployment" },
  cron: { type: "schedule" },
  custom: { type: "workflow_dispatch" },
};

const EVENT_NAMES = [...Object.keys(EVENTS), "rollback"];

/** The variable that each filter tests. */
const SUBJECTS = {
  repo: "DRONE_REPO",
  branch: "DRONE_BRANCH",
  ref: "DRONE_COMMIT_REF",
  action: "DRONE_BUILD_ACTION",
  cron: "DRONE_CRON",
  target: "DRONE_DEPLOY_TO",
  instance: "DRONE_SYSTEM_HOSTNAME",
};

const variable = (name: string): Term => ({ expression: `env.${name}` });

/** A `trigger` or a `when`. Unlike Woodpecker's, each filter counts for every event, so a tag fails `branch`. */
export function filterOf(written: Written, scope: Scope): Filter {
  written.checkKeys(["event", "status", "paths", ...Object.keys(SUBJECTS)]);
  const event = written.get("event");
  for (const item of event.items())
    if (item.value === "rollback") item.warn("no event is a rollback, so this never holds");
  const named = chosen(event, EVENT_NAMES, scope);
  const tests: Test[] = Object.entries(SUBJECTS).map(([key, name]) =>
    listTest(variable(name), written.get(key), scope),
  );
  const paths = pathTest(written.get("paths"), variable("DRONE_COMMIT_MESSAGE"), scope);
  const branches = plainPatterns(written.get("branch"));
  const isBranchInOn = !written.has("branch") || (branches && named.every((each) => /^(?:pu|custom)/.test(each)));
  return {
    written,
    test: all(eventTest(variable("DRONE_BUILD_EVENT"), named, EVENT_NAMES), ...tests, paths),
    events: named,
    branches,
    isPlain: !!isBranchInOn && written.entries().every(([key]) => ["event", "branch", "status"].includes(key)),
    statuses: statusesOf(written.get("status"), scope),
  };
}
