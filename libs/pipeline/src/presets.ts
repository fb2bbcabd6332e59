/** The variables that other CI systems give their steps, each as an expression over the event and the run. */

/** An expression, or one whose value is only ever digits or hex, and so can stand anywhere in a script. */
export type PresetValue = string | { harmless: string };

const first = (...fields: string[]): string =>
  fields.reduceRight((others, field) => `${field} != '' ? ${field} : ${others}`);
const only = (field: string, pattern: string): PresetValue => ({
  harmless: `${field} =~ '${pattern}' ? ${field} : ''`,
});
const choose = (cases: [test: string, value: string][], otherwise: string): string =>
  `${cases.map(([test, value]) => `${test} ? '${value}' : `).join("")}'${otherwise}'`;

const IS_TAG = "event == 'push' && trigger.tag != ''";
const IS_CHANGE = "event == 'pull_request' && trigger.action =~ ['opened', 'synchronize', 'reopened', '']";
const IS_CLOSED = "event == 'pull_request' && trigger.action == 'closed'";

const SHA = only("trigger.commitSha", "[0-9a-f]+");
const BEFORE = only("trigger.baseCommitSha", "[0-9a-f]+");
const PULL_REQUEST = only("trigger.pullReq", "[0-9]+");
const BRANCH = `${IS_TAG} ? '' : ${first("trigger.targetBranch", "trigger.branch", "trigger.defaultBranch")}`;
const REF = `trigger.ref != '' ? trigger.ref : trigger.tag != '' ? 'refs/tags/' + trigger.tag : trigger.branch != '' ? 'refs/heads/' + trigger.branch : ''`;
const MESSAGE = first("trigger.commitMessage", "trigger.title");
const AUTHOR = (field: string): string =>
  first(`trigger.payload.head_commit.author.${field}`, `trigger.payload.commits[0].author.${field}`);
const OWNER = "trigger.repo.replaceFirst('/?[^/]*$', '')";
const FORGE_URL = "trigger.repoUrl.replaceFirst('^(https?://[^/]*)?.*', '$1')";
const COMMIT_URL =
  "trigger.url || (trigger.repoUrl && trigger.commitSha ? trigger.repoUrl + '/commit/' + trigger.commitSha : '')";
const STARTED = "pipeline.startTs.toString().replaceFirst('...$', '')";
const status = (...lists: string[]): string =>
  choose([[lists.map((list) => `contains(${list}.*.conclusion, 'failure')`).join(" || "), "failure"]], "success");

const woodpeckerEvent = (pullRequests: [string, string][]): string =>
  choose(
    [
      [IS_TAG, "tag"],
      ["event == 'push'", "push"],
      [IS_CHANGE, "pull_request"],
      ...pullRequests,
      ["event == 'release'", "release"],
      ["event == 'deployment'", "deployment"],
      ["event == 'schedule'", "cron"],
    ],
    "manual",
  );

const WOODPECKER_EVENT = woodpeckerEvent([
  [IS_CLOSED, "pull_request_closed"],
  ["event == 'pull_request'", "pull_request_metadata"],
]);

const WOODPECKER = {
  CI: "'woodpecker'",
  CI_REPO: "trigger.repo",
  CI_REPO_OWNER: OWNER,
  CI_REPO_NAME: "trigger.repoName",
  CI_REPO_SCM: "'git'",
  CI_REPO_URL: "trigger.repoUrl",
  CI_REPO_CLONE_URL: "trigger.cloneUrl",
  CI_REPO_CLONE_SSH_URL: first("trigger.payload.repository.ssh_url", "trigger.payload.project.git_ssh_url"),
  CI_REPO_DEFAULT_BRANCH: "trigger.defaultBranch",
  CI_REPO_PRIVATE: "trigger.payload.repository.private",
  CI_COMMIT_SHA: SHA,
  CI_COMMIT_REF: REF,
  CI_COMMIT_REFSPEC: "trigger.pullReq ? trigger.sourceBranch + ':' + trigger.targetBranch : ''",
  CI_COMMIT_BRANCH: BRANCH,
  CI_COMMIT_SOURCE_BRANCH: "trigger.sourceBranch",
  CI_COMMIT_TARGET_BRANCH: "trigger.targetBranch",
  CI_COMMIT_TAG: "trigger.tag",
  CI_COMMIT_PULL_REQUEST: PULL_REQUEST,
  CI_COMMIT_PULL_REQUEST_LABELS: "join(trigger.labels)",
  CI_COMMIT_MESSAGE: MESSAGE,
  CI_COMMIT_AUTHOR: "trigger.actor",
  CI_COMMIT_AUTHOR_EMAIL: AUTHOR("email"),
  CI_COMMIT_PRERELEASE: "trigger.payload.release.prerelease",
  CI_PREV_COMMIT_SHA: BEFORE,
  CI_PIPELINE_NUMBER: "pipeline.sequenceId",
  CI_PIPELINE_EVENT: WOODPECKER_EVENT,
  CI_PIPELINE_URL: "pipeline.executionUrl",
  CI_PIPELINE_FORGE_URL: COMMIT_URL,
  CI_PIPELINE_DEPLOY_TARGET: "trigger.environment",
  CI_PIPELINE_CRON: "trigger.scheduleName",
  CI_PIPELINE_CREATED: STARTED,
  CI_PIPELINE_STARTED: STARTED,
  CI_PIPELINE_STATUS: status("steps", "stages"),
  CI_PIPELINE_FILES: "trigger.changedFiles",
  CI_WORKFLOW_NAME: "stage.identifier",
  CI_STEP_NAME: "step.name",
  CI_WORKSPACE: "env.HARNESS_WORKSPACE",
  CI_SYSTEM_NAME: "'woodpecker'",
  CI_SYSTEM_HOST: "env.DRONE_SYSTEM_HOST",
  CI_SYSTEM_URL: "env.DRONE_SYSTEM_HOST ? env.DRONE_SYSTEM_PROTO + '://' + env.DRONE_SYSTEM_HOST : ''",
  CI_FORGE_TYPE: "env.DRONE_REPO_SCM.toLowerCase()",
  CI_FORGE_URL: FORGE_URL,
  // Their names before version 1.
  CI_BUILD_NUMBER: "pipeline.sequenceId",
  CI_BUILD_EVENT: WOODPECKER_EVENT,
  CI_BUILD_LINK: "pipeline.executionUrl",
  CI_REPO_LINK: "trigger.repoUrl",
};

const CROW = {
  ...WOODPECKER,
  CI: "'crow'",
  CI_SYSTEM_NAME: "'crow'",
  CI_PIPELINE_EVENT: woodpeckerEvent([
    [`${IS_CLOSED} && trigger.merged`, "pull_request_merged"],
    [IS_CLOSED, "pull_request_closed"],
    ["event == 'pull_request'", "pull_request_edited"],
  ]),
};

const VERSION = "v?((([0-9]+)[.]([0-9]+)[.]([0-9]+))(?:-([0-9A-Za-z.-]+))?(?:[+]([0-9A-Za-z.-]+))?)";
const version = (group: number): string =>
  `trigger.tag && trigger.tag =~ '${VERSION}' ? trigger.tag.replaceFirst('${VERSION}', '$${group}') : ''`;

const DRONE = {
  DRONE_BRANCH: BRANCH,
  DRONE_BUILD_ACTION: "!trigger.pullReq ? '' : trigger.action == 'synchronize' ? 'synchronized' : trigger.action",
  DRONE_BUILD_CREATED: STARTED,
  DRONE_BUILD_EVENT: choose(
    [
      [IS_TAG, "tag"],
      ["event == 'push'", "push"],
      ["event == 'pull_request'", "pull_request"],
      ["event == 'deployment'", "promote"],
      ["event == 'schedule'", "cron"],
    ],
    "custom",
  ),
  DRONE_BUILD_NUMBER: "pipeline.sequenceId",
  DRONE_BUILD_STARTED: STARTED,
  DRONE_BUILD_STATUS: status("steps", "stages"),
  DRONE_BUILD_TRIGGER: "event == 'schedule' ? '@cron' : event == 'workflow_dispatch' ? trigger.actor : '@hook'",
  DRONE_COMMIT: SHA,
  DRONE_COMMIT_AFTER: SHA,
  DRONE_COMMIT_AUTHOR: "trigger.actor",
  DRONE_COMMIT_AUTHOR_EMAIL: AUTHOR("email"),
  DRONE_COMMIT_AUTHOR_NAME: AUTHOR("name"),
  DRONE_COMMIT_BEFORE: BEFORE,
  DRONE_COMMIT_BRANCH: BRANCH,
  DRONE_COMMIT_LINK: COMMIT_URL,
  DRONE_COMMIT_MESSAGE: MESSAGE,
  DRONE_COMMIT_REF: REF,
  DRONE_COMMIT_SHA: SHA,
  DRONE_CRON: "trigger.scheduleName",
  DRONE_DEPLOY_TO: "trigger.environment",
  DRONE_GIT_SSH_URL: WOODPECKER.CI_REPO_CLONE_SSH_URL,
  DRONE_PULL_REQUEST: PULL_REQUEST,
  DRONE_PULL_REQUEST_TITLE: "trigger.prTitle",
  DRONE_REMOTE_URL: "trigger.cloneUrl",
  DRONE_REPO: "trigger.repo",
  DRONE_REPO_BRANCH: "trigger.defaultBranch",
  DRONE_REPO_OWNER: OWNER,
  DRONE_REPO_PRIVATE: WOODPECKER.CI_REPO_PRIVATE,
  DRONE_SEMVER: version(1),
  DRONE_SEMVER_SHORT: version(2),
  DRONE_SEMVER_MAJOR: version(3),
  DRONE_SEMVER_MINOR: version(4),
  DRONE_SEMVER_PATCH: version(5),
  DRONE_SEMVER_PRERELEASE: version(6),
  DRONE_SEMVER_BUILD: version(7),
  DRONE_STAGE_KIND: "'pipeline'",
  DRONE_STAGE_STATUS: status("steps"),
  DRONE_SYSTEM_HOSTNAME: "env.DRONE_SYSTEM_HOST",
  DRONE_TAG: "trigger.tag",
};

export const PRESET_NAMES = ["woodpecker", "crow", "drone"] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export const PRESETS: Record<PresetName, Record<string, PresetValue>> = {
  woodpecker: WOODPECKER,
  crow: CROW,
  drone: DRONE,
};
