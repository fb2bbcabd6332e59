import { readShape, refFields } from "@switchyard/events";
import type { Json } from "@switchyard/values";
import { z } from "zod";
import type { ForgeEvent, Ignored } from "../forge.ts";
import {
  differ,
  entryIn,
  eventOf,
  type Fields,
  filesOf,
  listedCommit,
  maybeFlag,
  maybeId,
  maybeSha,
  maybeText,
  unused,
  withRefChange,
} from "../shapes.ts";
import { actionOf, changesSchema } from "./actions.ts";

/** Project, group and service accounts have names of these forms. */
const BOT_NAME = /^(?:(?:project|group)_\d+_bot|service_account_)/;
const REVIEWS: Record<string, Fields> = {
  // "approval" is an approval that is not yet the last one needed.
  approved: { action: "submitted", reviewState: "approved" },
  approval: { action: "submitted", reviewState: "approved" },
  unapproved: { action: "dismissed", reviewState: "dismissed" },
  unapproval: { action: "dismissed", reviewState: "dismissed" },
};
const RELEASE_ACTIONS: Record<string, string> = { create: "published", update: "edited", delete: "deleted" };

const labels = z.array(z.object({ title: z.string() })).nullish();
const kindSchema = z.object({ object_kind: maybeText, event_name: maybeText });
const commonSchema = z.object({
  project: z.object({ path_with_namespace: z.string(), git_http_url: maybeText, default_branch: maybeText }),
  user: z.object({ id: maybeId, username: maybeText }).nullish(),
  user_id: maybeId,
  user_username: maybeText,
});
const pushSchema = z.object({
  ref: z.string(),
  before: maybeSha,
  after: maybeSha,
  checkout_sha: maybeSha,
  commits: z.array(listedCommit).default([]),
  total_commits_count: z.number().default(0),
});
const issue = z.object({ iid: z.int(), title: maybeText, url: maybeText, action: maybeText, labels });
const mergeRequest = issue.extend({
  source_branch: maybeText,
  target_branch: maybeText,
  source_project_id: maybeId,
  target_project_id: maybeId,
  source: z.object({ path_with_namespace: maybeText }).nullish(),
  last_commit: listedCommit.nullish(),
  state: maybeText,
  draft: maybeFlag,
  work_in_progress: maybeFlag,
  oldrev: maybeText,
});
const mergeRequestSchema = z.object({ object_attributes: mergeRequest, changes: changesSchema, labels });
const issueSchema = z.object({ object_attributes: issue, changes: changesSchema, labels });
const noteSchema = z.object({
  object_attributes: z.object({
    id: maybeId,
    author_id: maybeId,
    note: maybeText,
    type: maybeText,
    action: maybeText,
    system: maybeFlag,
  }),
  merge_request: mergeRequest.nullish(),
  issue: issue.nullish(),
});
const releaseSchema = z.object({
  action: z.string(),
  tag: z.string(),
  name: maybeText,
  url: maybeText,
  commit: listedCommit.nullish(),
});
const projectSchema = z.object({ path: z.string(), path_with_namespace: z.string() });

const issueFields = ({ title, url, labels }: z.infer<typeof issue>): Fields => ({
  title,
  url,
  labels: labels?.map((label) => label.title),
});

const mergeRequestFields = (request: z.infer<typeof mergeRequest>): Fields => ({
  ...issueFields(request),
  pullReq: request.iid,
  ref: `refs/merge-requests/${request.iid}/head`,
  branch: request.source_branch,
  sourceBranch: request.source_branch,
  sourceRepo: request.source?.path_with_namespace,
  targetBranch: request.target_branch,
  commitSha: request.last_commit?.id,
  commitMessage: request.last_commit?.message,
  fork: differ(request.source_project_id, request.target_project_id),
  merged: request.state === "merged" || request.action === "merge",
  draft: request.draft ?? request.work_in_progress,
});

type Reader = (body: Json, common: Fields) => ForgeEvent[] | Ignored;

const readPush: Reader = (body, common) => {
  const push = readShape(pushSchema, body);
  const where = refFields(push.ref);
  // An annotated tag's `after` is the tag object.
  const commitSha = push.after && (push.checkout_sha ?? push.after);
  const event = eventOf("push", {
    ...common,
    ...where,
    deleted: push.after === undefined,
    commitSha,
    baseCommitSha: push.before,
    commitMessage: push.commits.find(({ id }) => id === commitSha)?.message,
    changedFiles: where.tag ? undefined : filesOf(push.commits, push.total_commits_count > push.commits.length),
  });
  return withRefChange(event, push.before === undefined);
};

const readMergeRequest: Reader = (body, common) => {
  const { object_attributes: request, changes, labels } = readShape(mergeRequestSchema, body);
  const fields = { ...common, ...mergeRequestFields({ ...request, labels: labels ?? request.labels }) };
  const review = entryIn(REVIEWS, request.action);
  if (review) return [eventOf("pull_request_review", { ...fields, ...review })];
  const hasNewCommits = request.action === "update" && request.oldrev !== undefined;
  return [
    eventOf("pull_request", { ...fields, action: hasNewCommits ? "synchronize" : actionOf(request.action, changes) }),
  ];
};

const readIssue: Reader = (body, common) => {
  const { object_attributes: item, changes, labels } = readShape(issueSchema, body);
  const fields = issueFields({ ...item, labels: labels ?? item.labels });
  return [eventOf("issues", { ...common, ...fields, issue: item.iid, action: actionOf(item.action, changes) })];
};

const readNote: Reader = (body, common) => {
  const { object_attributes: note, merge_request: request, issue } = readShape(noteSchema, body);
  const about = request ? mergeRequestFields(request) : issue && { ...issueFields(issue), issue: issue.iid };
  if (!about || note.system) return unused(note.system ? "system note" : "note on a commit or snippet");
  const event = eventOf(note.type === "DiffNote" ? "pull_request_review_comment" : "issue_comment", {
    ...common,
    ...about,
    actorId: common.actorId ?? note.author_id,
    action: note.action === "update" ? "edited" : "created",
    commentBody: note.note,
    commentId: note.id,
  });
  return [{ ...event, actorIsBot: BOT_NAME.test(String(common.actor)) }];
};

const readRelease: Reader = (body, common) => {
  const { action, tag, name: title, url, commit } = readShape(releaseSchema, body);
  const fields = { ...refFields(`refs/tags/${tag}`), title, url, commitSha: commit?.id };
  return [eventOf("release", { ...common, ...fields, action: entryIn(RELEASE_ACTIONS, action) ?? action })];
};

const READERS: Record<string, Reader> = {
  push: readPush,
  tag_push: readPush,
  merge_request: readMergeRequest,
  issue: readIssue,
  note: readNote,
  release: readRelease,
};

/** Goes by the body, as the header of a system hook is the same for every kind. */
export function translateGitLab(body: Json): ForgeEvent[] | Ignored {
  const { object_kind, event_name } = readShape(kindSchema, body);
  const kind = object_kind ?? event_name ?? "a body without object_kind";
  if (kind === "project_create") {
    const { path, path_with_namespace: repo } = readShape(projectSchema, body);
    const repoNamespace = repo.slice(0, repo.lastIndexOf("/"));
    return [eventOf("repo_created", { action: "created", repo, repoName: path, repoNamespace })];
  }
  const read = entryIn(READERS, kind);
  if (!read) return unused(kind);
  const { project, user, user_id, user_username } = readShape(commonSchema, body);
  return read(body, {
    repo: project.path_with_namespace,
    cloneUrl: project.git_http_url,
    defaultBranch: project.default_branch,
    actor: user?.username ?? user_username,
    actorId: user?.id ?? user_id,
  });
}
