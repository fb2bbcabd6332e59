import { type EventType, type Filter, patternsOn, REPOS, withIgnore } from "./event-type.ts";
import { type FieldName, fieldsNamed } from "./fields.ts";

const COMMON: FieldName[] = ["repo", "cloneUrl", "defaultBranch", "actor", "actorId", "trusted"];
const REF: FieldName[] = ["ref", "branch", "tag", "commitSha"];
const PULL_REQUEST: FieldName[] = [
  "pullReq",
  "title",
  "url",
  "ref",
  "branch",
  "sourceBranch",
  "sourceRepo",
  "targetBranch",
  "commitSha",
  "baseCommitSha",
  "commitMessage",
  "fork",
  "merged",
  "draft",
  "labels",
];
const COMMENT: FieldName[] = ["commentBody", "commentId"];
const PATHS = withIgnore("paths", { test: "paths", field: "changedFiles" });
const EDITS = "created edited deleted";
const ISSUE_ACTIONS = `opened edited closed reopened assigned unassigned labeled unlabeled locked unlocked
  milestoned demilestoned`;
const PULL_REQUEST_ACTIONS = `${ISSUE_ACTIONS} synchronize converted_to_draft ready_for_review review_requested
  review_request_removed auto_merge_enabled auto_merge_disabled enqueued dequeued`;

interface Details extends Partial<Omit<EventType, "fields">> {
  /** The known values of `action`, separated by spaces; empty when the sender makes them up. */
  actions?: string;
  impliedActions?: string[];
  fields?: FieldName[];
}

function forgeEvent(name: string, about: string, details: Details = {}): EventType {
  const { actions, impliedActions: implied, fields = [], filters, ...rest } = details;
  const types = patternsOn("action", { known: actions ? actions.split(/\s+/) : undefined, implied });
  const hasActions = actions !== undefined;
  return {
    name,
    group: "Forges",
    about,
    fields: { ...fieldsNamed(...COMMON), ...(hasActions && fieldsNamed("action")), ...fieldsNamed(...fields) },
    filters: { repos: REPOS, ...filters, ...(hasActions && { types }) },
    ...rest,
  };
}

const pullRequestFilters: Record<string, Filter> = {
  ...withIgnore("branches", patternsOn("targetBranch")),
  ...PATHS,
  "review-approved": { test: "review", field: "reviewState", value: "approved" },
  "review-dismissed": { test: "review", field: "action", value: "dismissed" },
};
const pullRequest: Details = {
  actions: PULL_REQUEST_ACTIONS,
  impliedActions: ["opened", "synchronize", "reopened"],
  fields: [...PULL_REQUEST, "changedFiles"],
  filters: pullRequestFilters,
  ignoredKeys: { tags: "a pull request has no tag", "tags-ignore": "a pull request has no tag" },
};
const refFilters = {
  ...withIgnore("branches", { test: "ref", field: "branch" }),
  ...withIgnore("tags", { test: "ref", field: "tag" }),
};

export const FORGE_EVENTS: EventType[] = [
  forgeEvent("push", "Commits or a tag were pushed. A push that deletes a ref starts nothing.", {
    fields: [...REF, "baseCommitSha", "commitMessage", "changedFiles", "deleted"],
    filters: { ...refFilters, ...PATHS },
    skippable: true,
  }),
  forgeEvent("create", "A branch or tag was created.", { fields: REF, filters: refFilters }),
  forgeEvent("delete", "A branch or tag was deleted.", { fields: ["branch", "tag", "deleted"], filters: refFilters }),
  forgeEvent("pull_request", "A pull request changed. A merge is `closed` with `merged`.", {
    ...pullRequest,
    skippable: true,
  }),
  forgeEvent("pull_request_target", "Hears `pull_request` events, and ignores skip markers.", {
    ...pullRequest,
    hears: "pull_request",
  }),
  forgeEvent("pull_request_review", "A pull request was reviewed.", {
    actions: "submitted edited dismissed",
    fields: [...PULL_REQUEST, "changedFiles", "reviewState", "commentBody"],
  }),
  forgeEvent("pull_request_review_comment", "A comment on a line of a pull request.", {
    actions: EDITS,
    fields: [...PULL_REQUEST, ...COMMENT],
  }),
  forgeEvent("issue_comment", "A comment on an issue or a pull request.", {
    actions: EDITS,
    fields: ["issue", ...PULL_REQUEST, ...COMMENT],
  }),
  forgeEvent("issues", "An issue changed.", {
    actions: `${ISSUE_ACTIONS} deleted transferred pinned unpinned typed untyped`,
    fields: ["issue", "title", "url", "labels"],
  }),
  forgeEvent("release", "A release changed.", {
    actions: `published unpublished ${EDITS} prereleased released`,
    fields: ["tag", "ref", "commitSha", "title", "url", "draft"],
  }),
  forgeEvent("branch_protection_rule", "A branch protection rule changed.", { actions: EDITS }),
  forgeEvent("check_run", "A check run changed.", {
    actions: "created rerequested completed requested_action",
    fields: ["commitSha", "conclusion"],
  }),
  forgeEvent("check_suite", "A check suite changed.", {
    actions: "completed requested rerequested",
    fields: ["commitSha", "conclusion"],
  }),
  forgeEvent("deployment", "A deployment was created on the forge.", { fields: ["commitSha", "environment"] }),
  forgeEvent("deployment_status", "A deployment got a status.", { fields: ["commitSha", "environment", "conclusion"] }),
  forgeEvent("discussion", "A discussion changed.", {
    actions: `${EDITS} closed reopened transferred pinned unpinned labeled unlabeled locked unlocked category_changed
      answered unanswered`,
  }),
  forgeEvent("discussion_comment", "A comment in a discussion.", { actions: EDITS, fields: COMMENT }),
  forgeEvent("fork", "The repository was forked."),
  forgeEvent("label", "A label changed.", { actions: EDITS }),
  forgeEvent("member", "A collaborator changed.", { actions: "added edited removed" }),
  forgeEvent("merge_group", "A merge queue asks for checks.", {
    actions: "checks_requested destroyed",
    impliedActions: ["checks_requested"],
    fields: ["ref", "branch", "targetBranch", "commitSha"],
    filters: withIgnore("branches", patternsOn("targetBranch")),
  }),
  forgeEvent("milestone", "A milestone changed.", { actions: `${EDITS} opened closed` }),
  forgeEvent("page_build", "A Pages site was built."),
  forgeEvent("project", "A project board changed.", { actions: `${EDITS} closed reopened` }),
  forgeEvent("project_card", "A project card changed.", { actions: `${EDITS} moved converted` }),
  forgeEvent("project_column", "A project column changed.", { actions: `${EDITS} updated moved` }),
  forgeEvent("public", "The repository became public."),
  forgeEvent("registry_package", "A package was published or updated.", { actions: "published updated" }),
  forgeEvent("repository_dispatch", "An event sent through the forge's API; `action` is its `event_type`.", {
    actions: "",
  }),
  forgeEvent("status", "A commit got a status.", { fields: ["commitSha", "conclusion"] }),
  forgeEvent("watch", "The repository was starred.", { actions: "started" }),
];
