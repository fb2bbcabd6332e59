export type FieldType = "string" | "number" | "boolean" | "list" | "object";

export interface Field {
  type: FieldType;
  about: string;
}

const text = (about: string): Field => ({ type: "string", about });
const number = (about: string): Field => ({ type: "number", about });
const flag = (about: string): Field => ({ type: "boolean", about });
const list = (about: string): Field => ({ type: "list", about });

/** A name means the same in every event type that has it. */
export const FIELDS = {
  accountId: text("Harness account"),
  action: text("What happened, such as `opened`"),
  actor: text("Who did it"),
  actorId: text("The forge's lasting id of the actor"),
  actualCost: number("Cost observed"),
  actualSpend: number("Amount spent"),
  anomalyType: text("Kind of anomaly"),
  baseCommitSha: text("The commit before a push, or a pull request's base"),
  branch: text("Branch name; for a pull request, its source branch"),
  budgetLimit: number("The budget's amount"),
  budgetName: text("Budget name"),
  canaryPercent: number("Share of traffic on the canary"),
  changedFiles: list("Paths changed; absent when the whole list is not known"),
  cloneUrl: text("Where to clone from"),
  commentBody: text("The comment's text"),
  commentId: text("The comment's id"),
  commitMessage: text("Message of the head commit"),
  commitSha: text("The head commit"),
  component: text("Vulnerable component"),
  conclusion: text("How it ended"),
  count: number("Findings at or above the threshold"),
  cron: text("The cron expression that fired"),
  currentCost: number("Cost now"),
  currentValue: number("The objective's value now"),
  defaultBranch: text("The repository's default branch"),
  deleted: flag("The push deleted the ref"),
  draft: flag("It is a draft"),
  environment: text("Deployment environment"),
  errorMessage: text("Why it failed"),
  executionId: text("Id of the execution"),
  executionUrl: text("Link to the execution"),
  featureFlag: text("Flag name"),
  fork: flag("The pull request comes from another repository"),
  increasePercent: number("Increase, in percent"),
  issue: number("Issue number"),
  labels: list("Label names"),
  mentionedAgent: text("The name after `@`"),
  merged: flag("The pull request is merged"),
  missed: flag("The tick was found too late to run"),
  orgId: text("Harness organisation"),
  outputs: { type: "object", about: "Outputs of the run" },
  pipeline: text("The pipeline that the event is about"),
  projectId: text("Harness project"),
  pullReq: number("Pull request number"),
  ref: text("Full ref; for a pull request, the ref to clone"),
  repo: text("Whole path of the repository, such as `acme/app`"),
  repoName: text("Last segment of the repository's path"),
  repoNamespace: text("The repository's path without its last segment"),
  resource: text("Cloud resource"),
  reviewState: text("`approved`, `changes_requested`, `commented` or `dismissed`"),
  scanType: text("Kind of scan, such as `sast`"),
  scheduledAt: text("The tick's time, in UTC"),
  scheduleName: text("The schedule's `name`, else its cron expression"),
  service: text("Service name"),
  severity: text("`critical`, `high`, `medium` or `low`"),
  sloName: text("Name of the objective"),
  sourceBranch: text("A pull request's source branch"),
  sourceRepo: text("The repository that holds a pull request's source branch"),
  stage: text("Stage identifier"),
  status: text("What the alert says of the objective"),
  step: text("Step identifier"),
  subject: text("Id of the thing that the event is about"),
  tag: text("Tag name"),
  targetBranch: text("A pull request's base branch"),
  threshold: text("The severity that was exceeded"),
  title: text("Title of the pull request, issue or release"),
  totalFindings: number("Number of findings"),
  treatment: text("The value that the flag is left on"),
  trusted: flag("When `false`, a run waits for approval"),
  url: text("Link to the thing that the event is about"),
} satisfies Record<string, Field>;

export type FieldName = keyof typeof FIELDS;

export const fieldsNamed = (...names: FieldName[]): Record<string, Field> =>
  Object.fromEntries(names.map((name) => [name, FIELDS[name]]));
