/** The names that validation accepts and a run must therefore answer. */

export const NODE_FIELDS = [
  "outputs",
  "output",
  "status",
  "outcome",
  "conclusion",
  "result",
  "exitCode",
  "name",
  "identifier",
  "matrix",
] as const;

export const PIPELINE_FIELDS = [
  "identifier",
  "name",
  "executionId",
  "sequenceId",
  "executionUrl",
  "startTs",
  "triggeredBy",
  "variables",
] as const;

export const STRATEGY_FIELDS = ["iteration", "iterations"] as const;

export const BUILT_IN_VARIABLES = [
  "CI",
  "DRONE",
  "HARNESS_ACCOUNT_ID",
  "HARNESS_ORG_ID",
  "HARNESS_PROJECT_ID",
  "HARNESS_PIPELINE_ID",
  "HARNESS_EXECUTION_ID",
  "HARNESS_BUILD_ID",
  "HARNESS_STAGE_ID",
  "HARNESS_STEP_ID",
  "HARNESS_WORKSPACE",
  "DRONE_WORKSPACE",
  "DRONE_BUILD_NUMBER",
  "DRONE_BUILD_EVENT",
  "DRONE_BUILD_LINK",
  "DRONE_STAGE_NAME",
  "DRONE_STEP_NAME",
  "DRONE_REPO",
  "DRONE_REPO_NAME",
  "DRONE_REPO_NAMESPACE",
  "DRONE_REPO_LINK",
  "DRONE_REPO_SCM",
  "DRONE_GIT_HTTP_URL",
  "DRONE_COMMIT_SHA",
  "DRONE_COMMIT_REF",
  "DRONE_BRANCH",
  "DRONE_SOURCE_BRANCH",
  "DRONE_TARGET_BRANCH",
  "DRONE_PULL_REQUEST",
  "DRONE_TAG",
  "DRONE_SYSTEM_PROTO",
  "DRONE_SYSTEM_HOST",
  "SWITCHYARD_EVENT_ID",
  "SWITCHYARD_ATTEMPT",
] as const;

export type NodeField = (typeof NODE_FIELDS)[number];
export type PipelineField = (typeof PIPELINE_FIELDS)[number];
export type BuiltInVariable = (typeof BUILT_IN_VARIABLES)[number];
