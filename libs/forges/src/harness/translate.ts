import { readShape, refFields } from "@switchyard/events";
import type { Json } from "@switchyard/values";
import { z } from "zod";
import type { ForgeEvent, Ignored } from "../forge.ts";
import {
  commitFiles,
  differ,
  entryIn,
  eventOf,
  type Fields,
  filesOf,
  maybeFlag,
  maybeId,
  maybeSha,
  maybeText,
  unused,
  withRefChange,
} from "../shapes.ts";

const REF_TRIGGER = /^(?:branch|tag)_(created|updated|deleted)$/;
const PULL_REQUEST_EVENTS: Record<string, [type: string, action: string]> = {
  pullreq_created: ["pull_request", "opened"],
  pullreq_reopened: ["pull_request", "reopened"],
  pullreq_branch_updated: ["pull_request", "synchronize"],
  pullreq_updated: ["pull_request", "edited"],
  pullreq_target_branch_changed: ["pull_request", "edited"],
  pullreq_label_assigned: ["pull_request", "labeled"],
  pullreq_closed: ["pull_request", "closed"],
  pullreq_merged: ["pull_request", "closed"],
  pullreq_review_submitted: ["pull_request_review", "submitted"],
  pullreq_comment_created: ["issue_comment", "created"],
  pullreq_comment_updated: ["issue_comment", "edited"],
};
const REVIEW_STATES: Record<string, string> = {
  approved: "approved",
  changereq: "changes_requested",
  reviewed: "commented",
};

const commit = z.object({ sha: maybeSha, message: maybeText }).nullish();
const commonSchema = z.object({
  repo: z.object({ path: z.string(), git_url: maybeText, default_branch: maybeText }),
  principal: z.object({ id: maybeId, uid: maybeText, type: maybeText }).nullish(),
  sha: maybeSha,
  head_commit: commit,
  commit,
});
const pushSchema = z.object({
  ref: z.object({ name: z.string() }),
  old_sha: maybeSha,
  forced: maybeFlag,
  commits: z.array(commitFiles).nullish(),
  total_commits_count: z.number().default(0),
});
const pullRequestSchema = z.object({
  pull_req: z.object({
    number: z.int(),
    title: maybeText,
    state: maybeText,
    is_draft: maybeFlag,
    pr_url: maybeText,
    source_branch: maybeText,
    target_branch: maybeText,
    source_repo_id: maybeId,
    target_repo_id: maybeId,
    merge_base_sha: maybeSha,
  }),
  comment: z.object({ id: maybeId, text: maybeText, kind: maybeText }).nullish(),
  review_decision: maybeText,
});

function readPush(body: Json, change: string, common: Fields): ForgeEvent[] {
  const push = readShape(pushSchema, body);
  const where = refFields(push.ref.name);
  const commits = push.commits ?? [];
  const files = filesOf(commits, push.forced === true || push.total_commits_count > commits.length);
  const event = eventOf("push", {
    ...common,
    ...where,
    deleted: change === "deleted",
    baseCommitSha: push.old_sha,
    // Some versions send the three lists and never fill them.
    changedFiles: where.tag || files?.length === 0 ? undefined : files,
  });
  return withRefChange(event, change === "created");
}

function readPullRequest(body: Json, type: string, given: Fields): ForgeEvent {
  const { pull_req: pull, comment, review_decision: decision } = readShape(pullRequestSchema, body);
  return eventOf(comment?.kind === "change-comment" ? "pull_request_review_comment" : type, {
    ...given,
    pullReq: pull.number,
    title: pull.title,
    url: pull.pr_url,
    ref: `refs/pullreq/${pull.number}/head`,
    branch: pull.source_branch,
    sourceBranch: pull.source_branch,
    targetBranch: pull.target_branch,
    baseCommitSha: pull.merge_base_sha,
    fork: pull.source_repo_id === null || differ(pull.source_repo_id, pull.target_repo_id),
    merged: pull.state === "merged",
    draft: pull.is_draft,
    reviewState: entryIn(REVIEW_STATES, decision),
    commentBody: comment?.text,
    commentId: comment?.id,
  });
}

export function translateHarnessCode(body: Json): ForgeEvent[] | Ignored {
  const { trigger } = readShape(z.object({ trigger: z.string() }), body);
  const change = REF_TRIGGER.exec(trigger)?.[1];
  const [type, action] = entryIn(PULL_REQUEST_EVENTS, trigger) ?? [];
  if (!change && !type) return unused(trigger);
  const { repo, principal, sha, head_commit, commit } = readShape(commonSchema, body);
  const head = head_commit ?? commit;
  const common = {
    repo: repo.path,
    cloneUrl: repo.git_url,
    defaultBranch: repo.default_branch,
    actor: principal?.uid,
    actorId: principal?.id,
    // An annotated tag's `sha` is the tag object.
    commitSha: head?.sha ?? sha,
    commitMessage: head?.message,
  };
  if (!type) return readPush(body, change ?? "", common);
  const actorIsBot = principal?.type === "service" || principal?.type === "serviceaccount";
  return [{ ...readPullRequest(body, type, { ...common, action }), actorIsBot }];
}
