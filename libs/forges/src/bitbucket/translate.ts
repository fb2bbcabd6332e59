import { readShape, refFields, refuseTooMany } from "@switchyard/events";
import type { Json } from "@switchyard/values";
import { z } from "zod";
import type { ForgeEvent, Ignored } from "../forge.ts";
import {
  differ,
  entryIn,
  eventOf,
  type Fields,
  maybeFlag,
  maybeId,
  maybeText,
  unused,
  withRefChange,
} from "../shapes.ts";

const links = z.object({ html: z.object({ href: maybeText }).nullish() }).nullish();
const repository = z.object({ full_name: z.string(), uuid: maybeText, links });
const commonSchema = z.object({
  repository: repository.extend({ mainbranch: z.object({ name: maybeText }).nullish() }),
  actor: z.object({ username: maybeText, nickname: maybeText, uuid: maybeText, type: maybeText }).nullish(),
});
const ref = z.object({
  type: z.string(),
  name: z.string(),
  target: z.object({ hash: z.string(), message: maybeText }),
});
const pushSchema = z.object({
  push: z.object({ changes: z.array(z.object({ old: ref.nullish(), new: ref.nullish() })) }),
});
const side = z.object({
  branch: z.object({ name: z.string() }),
  commit: z.object({ hash: maybeText }).nullish(),
  repository: repository.nullish(),
});
const pullRequestSchema = z.object({
  pullrequest: z.object({
    id: z.int(),
    title: maybeText,
    state: maybeText,
    draft: maybeFlag,
    links,
    source: side,
    destination: side,
  }),
  comment: z
    .object({ id: maybeId, content: z.object({ raw: maybeText }).nullish(), inline: z.unknown().optional() })
    .nullish(),
});

const REVIEW = "pull_request_review";
const PULL_REQUEST_EVENTS: Record<string, [type: string, fields: Fields]> = {
  "pullrequest:created": ["pull_request", { action: "opened" }],
  "pullrequest:updated": ["pull_request", { action: "synchronize" }],
  "pullrequest:fulfilled": ["pull_request", { action: "closed", merged: true }],
  "pullrequest:rejected": ["pull_request", { action: "closed" }],
  "pullrequest:approved": [REVIEW, { action: "submitted", reviewState: "approved" }],
  "pullrequest:unapproved": [REVIEW, { action: "dismissed", reviewState: "dismissed" }],
  "pullrequest:changes_request_created": [REVIEW, { action: "submitted", reviewState: "changes_requested" }],
  "pullrequest:changes_request_removed": [REVIEW, { action: "dismissed", reviewState: "dismissed" }],
  "pullrequest:comment_created": ["issue_comment", { action: "created" }],
  "pullrequest:comment_updated": ["issue_comment", { action: "edited" }],
  "pullrequest:comment_deleted": ["issue_comment", { action: "deleted" }],
};
export const BITBUCKET_EVENTS = ["repo:push", ...Object.keys(PULL_REQUEST_EVENTS)];

const cloneUrlOf = ({ links, full_name }: z.infer<typeof repository>): string =>
  `${links?.html?.href ?? `https://bitbucket.org/${full_name}`}.git`;

function readPush(body: Json, common: Fields): ForgeEvent[] {
  const { changes } = readShape(pushSchema, body).push;
  refuseTooMany(changes.length);
  return changes.flatMap(({ old, new: now }) => {
    const named = now ?? old;
    if (!named) return [];
    const full = `refs/${named.type.endsWith("tag") ? "tags" : "heads"}/${named.name}`;
    const push = eventOf("push", {
      ...common,
      ...refFields(full),
      deleted: !now,
      commitSha: now?.target.hash,
      commitMessage: now?.target.message,
      baseCommitSha: old?.target.hash,
    });
    return withRefChange({ ...push, key: full }, !old);
  });
}

function readPullRequest(body: Json, type: string, given: Fields): ForgeEvent {
  const { pullrequest: pull, comment } = readShape(pullRequestSchema, body);
  const { source, destination } = pull;
  return eventOf(comment?.inline ? "pull_request_review_comment" : type, {
    merged: pull.state === "MERGED",
    ...given,
    // Bitbucket keeps no ref for a pull request, so the source's own branch is cloned.
    ...refFields(`refs/heads/${source.branch.name}`),
    cloneUrl: source.repository ? cloneUrlOf(source.repository) : undefined,
    pullReq: pull.id,
    title: pull.title,
    url: pull.links?.html?.href,
    draft: pull.draft,
    sourceBranch: source.branch.name,
    sourceRepo: source.repository?.full_name,
    targetBranch: destination.branch.name,
    commitSha: source.commit?.hash,
    baseCommitSha: destination.commit?.hash,
    fork: !source.repository || differ(source.repository.uuid, destination.repository?.uuid),
    commentBody: comment?.content?.raw,
    commentId: comment?.id,
  });
}

export function translateBitbucket(kind: string, body: Json): ForgeEvent[] | Ignored {
  if (kind === "diagnostics:ping") return { ignored: "a ping" };
  const meaning = entryIn(PULL_REQUEST_EVENTS, kind);
  if (!meaning && kind !== "repo:push") return unused(kind);
  const { repository, actor } = readShape(commonSchema, body);
  const common = {
    repo: repository.full_name,
    cloneUrl: cloneUrlOf(repository),
    defaultBranch: repository.mainbranch?.name,
    actor: actor?.username ?? actor?.nickname,
    actorId: actor?.uuid,
  };
  if (!meaning) return readPush(body, common);
  const [type, fields] = meaning;
  return [{ ...readPullRequest(body, type, { ...common, ...fields }), actorIsBot: actor?.type === "app_user" }];
}
