import { all, any, equals, matches, not, type Term, type Test } from "../family/logic.ts";
import type { Scope } from "../family/scope.ts";
import { chosen, eventTest, type Filter, listTest, pathTest, plainPatterns, statusesOf } from "../family/when.ts";
import type { Written } from "../toolkit/written.ts";
import { evaluateTest } from "./evaluate.ts";

const KEYS = [
  "event",
  "branch",
  "status",
  "ref",
  "tag",
  "repo",
  "path",
  "cron",
  "environment",
  "instance",
  "platform",
  "matrix",
  "evaluate",
];
const MOST_FILTERS = 100;
const PLAIN_KEYS = ["event", "branch", "status"];

const variable = (name: string): Term => ({ expression: `env.${name}` });
const EVENT = variable("CI_PIPELINE_EVENT");

export interface Setting {
  scope: Scope;
  /** The names of the dialect's events. */
  events: string[];
  /** As `os/arch`, when the workflow names one. */
  platform: string | undefined;
}

/** `when` is one map or a list of them, of which any may hold. `environment` is given for a step's. */
export function filtersOf(when: Written, setting: Setting, environment?: Written): Filter[] {
  const items = when.items();
  items[MOST_FILTERS]?.error(`"when" may have at most ${MOST_FILTERS} entries`);
  return items.slice(0, MOST_FILTERS).map((written) => filterOf(written, setting, environment));
}

export function filterOf(written: Written, { scope, events: known, platform }: Setting, environment?: Written): Filter {
  written.checkKeys(KEYS, { ignored: { local: "a run is never local" } });
  const events = chosen(written.get("event"), known, scope);
  const has = (key: string, subject: Term): Test => listTest(subject, written.get(key), scope);
  /** Some filters count only for some events. */
  const during = (counts: (event: string) => boolean, test: Test): Test => {
    const [tested, exempt] = [events.filter(counts), events.filter((event) => !counts(event))];
    if (tested.length === 0 || exempt.length === 0) return tested.length === 0 || test;
    return any([
      exempt.length <= tested.length ? matches(EVENT, exempt, false) : not(matches(EVENT, tested, false)),
      test,
    ]);
  };
  if (platform === undefined && written.has("platform"))
    written.get("platform").warn('the workflow has no "platform" label, so this tests linux/amd64');
  if (written.has("instance")) written.get("instance").warn("this tests the host of the server's public URL");
  const test = all(
    eventTest(EVENT, events, known),
    has("repo", variable("CI_REPO")),
    during((event) => event !== "tag", has("branch", variable("CI_COMMIT_BRANCH"))),
    has("ref", variable("CI_COMMIT_REF")),
    has("tag", variable("CI_COMMIT_TAG")),
    has("environment", variable("CI_PIPELINE_DEPLOY_TARGET")),
    has("instance", variable("CI_SYSTEM_HOST")),
    has("platform", platform ?? "linux/amd64"),
    during((event) => event === "cron", has("cron", variable("CI_PIPELINE_CRON"))),
    during((event) => /^pu/.test(event), pathTest(written.get("path"), variable("CI_COMMIT_MESSAGE"), scope)),
    !environment || matrixTest(written.get("matrix"), scope),
    evaluateTest(written.get("evaluate"), scope, environment),
  );
  const branches = plainPatterns(written.get("branch"));
  const isBranchInOn =
    !written.has("branch") || (branches && events.every((event) => /^(?:pu|tag|manual)/.test(event)));
  // A merge and a plain close are one action in "on".
  const splitsAction =
    known.includes("pull_request_merged") &&
    events.includes("pull_request_merged") !== events.includes("pull_request_closed");
  const isPlain = !!isBranchInOn && !splitsAction && written.entries().every(([key]) => PLAIN_KEYS.includes(key));
  return { written, test, events, branches, isPlain, statuses: statusesOf(written.get("status"), scope) };
}

function matrixTest(written: Written, scope: Scope): Test {
  const agrees = (values: Written): Test =>
    all(...values.entries().map(([name, value]) => equals(scope.own.get(name) ?? "", scope.term(value))));
  if (!written.get("include").isMap && !written.get("exclude").isMap) return agrees(written);
  written.checkKeys(["include", "exclude"]);
  return all(agrees(written.get("include")), !written.has("exclude") || not(agrees(written.get("exclude"))));
}
