import { type EventType, type Filter, patternsOn, REPOS } from "./event-type.ts";
import { type FieldName, fieldsNamed } from "./fields.ts";

const entry =
  (group: string, filters: Record<string, Filter>, ...shared: FieldName[]) =>
  (name: string, about: string, ...own: FieldName[]): EventType => ({
    name,
    group,
    about,
    filters,
    fields: fieldsNamed(...shared, ...own),
  });

const EXECUTION: FieldName[] = ["pipeline", "executionId", "executionUrl", "accountId", "orgId", "projectId"];
const services = patternsOn("service");
const resources = patternsOn("resource");
const scanFilters = { repos: REPOS, "scan-types": patternsOn("scanType") };
const severity = patternsOn("severity", { ignoreCase: true, known: ["critical", "high", "medium", "low", "info"] });
const costFilters: Record<string, Filter> = {
  resources,
  "threshold-percent": { test: "at-least", field: "increasePercent" },
};

const failure = entry(
  "Builds",
  { repos: REPOS, branches: patternsOn("branch"), pipelines: patternsOn("pipeline") },
  "repo",
  "branch",
  ...EXECUTION,
  "errorMessage",
);
const deployment = entry(
  "Deployments",
  { services, environments: patternsOn("environment") },
  "service",
  "environment",
  ...EXECUTION,
);
const objective = entry("Deployments", { services, slos: patternsOn("sloName") }, "service", "sloName");
const cost = entry("Cost", costFilters, "resource", "increasePercent");
const budget = entry("Cost", { budgets: patternsOn("budgetName") }, "budgetName");
const finding = entry("Security", { ...scanFilters, severity }, "repo", "scanType");
const scan = entry("Security", scanFilters, "repo", "scanType");
const agents = patternsOn("mentionedAgent", { ignoreCase: true, impliesOwnName: true });
const mention = entry("Platform", { agents, repos: REPOS }, "mentionedAgent", "commentBody", "repo", "pullReq");
const notice = entry("Platform", { types: patternsOn("action") }, "action");

export const PLATFORM_EVENTS: EventType[] = [
  failure("pipeline_failed", "A pipeline execution failed."),
  failure("build_failed", "A build step failed.", "stage", "step"),
  failure("test_failed", "A test step failed.", "stage", "step"),
  deployment("deploy", "A deployment started."),
  deployment("deploy_failed", "A deployment failed.", "errorMessage"),
  deployment("canary", "A canary phase started.", "canaryPercent"),
  deployment("rollback", "A deployment is being rolled back."),
  deployment("post_deploy", "A deployment succeeded."),
  objective("slo_breach", "A service level objective was breached.", "currentValue", "status", "url"),
  cost("cost_spike", "Cost rose unexpectedly.", "currentCost"),
  cost("cost_anomaly", "A cost anomaly was found.", "anomalyType", "actualCost"),
  budget("budget_exceeded", "Spending passed a budget.", "budgetLimit", "actualSpend"),
  finding("vulnerability_found", "A scan found a vulnerability.", "severity", "component"),
  scan("scan_complete", "A security scan ended.", "totalFindings"),
  scan("severity_threshold", "A scan's findings passed a severity threshold.", "threshold", "count"),
  mention(
    "comment_mention",
    "A new comment mentions `@name`. One that is derived from a comment has all of that comment's fields.",
    "issue",
    "actor",
    "fork",
  ),
  notice("repo_created", "A repository was created or imported.", "repoName", "repoNamespace"),
  notice("flag_stale", "A feature flag is stale.", "featureFlag", "repo", "treatment"),
];
