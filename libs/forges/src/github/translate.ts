import { EventError, readShape, refFields } from "@switchyard/events";
import type { Json } from "@switchyard/values";
import { z } from "zod";
import type { ForgeEvent, Ignored } from "../forge.ts";
import { entryIn, eventOf, type Fields, filesOf, unused } from "../shapes.ts";
import { OTHER_EVENTS } from "./other-events.ts";
import {
  cloneRefOf,
  commentSchema,
  commonSchema,
  issueSchema,
  loginOf,
  type Post,
  pullRequestFields,
  pullRequestSchema,
  pushSchema,
  refChangeSchema,
  releaseSchema,
  reviewSchema,
} from "./payload.ts";

/** How one of the four forges with GitHub's payloads differs. */
export interface Dialect {
  /** The most commits that a push lists. */
  commitCap: number;
  actions?: Record<string, string>;
}

interface Reading {
  fields: Fields;
  /** The comment or review, and the pull request that it is on. */
  post?: Post;
  thread?: Post;
}

const withPull = z.object({ number: z.int().optional(), pull_request: pullRequestSchema });
const withIssue = z.object({ issue: issueSchema, pull_request: pullRequestSchema.nullish() });
const withComment = z.object({ comment: commentSchema });
const withReview = z.object({ review: reviewSchema.nullish() });
const withRelease = z.object({ release: releaseSchema });

function readPush(body: Json, { commitCap }: Dialect): Reading {
  const push = readShape(pushSchema, body);
  const commits = push.commits ?? [];
  const where = refFields(push.ref);
  const deleted = push.deleted ?? push.after === undefined;
  const head = push.head_commit ?? commits.find(({ id }) => id === push.after);
  const isCut = push.total_commits ? push.total_commits > commits.length : commits.length >= commitCap;
  const fields = {
    ...where,
    deleted,
    baseCommitSha: push.before,
    // An annotated tag's `after` is the tag object.
    commitSha: deleted ? undefined : ((where.tag ? head?.id : undefined) ?? push.after),
    commitMessage: head?.message,
    // What a forced push took away is in none of its commits.
    changedFiles: where.tag ? undefined : filesOf(commits, isCut || push.forced === true),
  };
  return { fields };
}

function readRef(body: Json): Fields {
  const { ref, ref_type: kind, sha } = readShape(refChangeSchema, body);
  const full = ref.startsWith("refs/") ? ref : `refs/${kind === "tag" ? "tags" : "heads"}/${ref}`;
  return { ...refFields(full), commitSha: sha };
}

function readPull(body: Json): Fields {
  const { number, pull_request: pull } = readShape(withPull, body);
  const known = pull.number ?? number;
  if (known === undefined) throw EventError.at("pull_request.number", "expected a number");
  return pullRequestFields(pull, known);
}

function readIssue(body: Json): Reading {
  const { issue, pull_request: pull } = readShape(withIssue, body);
  // Newer Gitea and Forgejo send the whole pull request with a comment on it.
  if (pull && issue.pull_request) return { fields: pullRequestFields(pull, issue.number), thread: issue };
  const { number, title, html_url: url } = issue;
  const where = issue.pull_request ? { pullReq: number, ref: cloneRefOf(number) } : { issue: number };
  return { fields: { ...where, title, url, labels: issue.labels?.map(({ name }) => name) }, thread: issue };
}

function readComment(body: Json, about: Reading): Reading {
  const { comment } = readShape(withComment, body);
  return { ...about, fields: { ...about.fields, commentBody: comment.body, commentId: comment.id }, post: comment };
}

function readReview(body: Json): Reading {
  const { review } = readShape(withReview, body);
  const fields = { reviewState: review?.state?.toLowerCase(), commentBody: review?.body ?? review?.content };
  return { fields: { ...readPull(body), ...fields }, post: review ?? undefined };
}

function readRelease(body: Json): Reading {
  const { tag_name: tag, name: title, html_url: url, draft } = readShape(withRelease, body).release;
  // A draft's tag need not exist yet.
  return { fields: { tag, title, url, draft, ref: tag && !draft ? `refs/tags/${tag}` : undefined } };
}

const READERS: Record<string, (body: Json, dialect: Dialect) => Reading> = {
  push: readPush,
  create: (body) => ({ fields: readRef(body) }),
  delete: (body) => ({ fields: { ...readRef(body), ref: undefined, commitSha: undefined, deleted: true } }),
  pull_request: (body) => ({ fields: readPull(body) }),
  pull_request_review: readReview,
  pull_request_review_comment: (body) => readComment(body, { fields: readPull(body) }),
  issues: readIssue,
  issue_comment: (body) => readComment(body, readIssue(body)),
  discussion_comment: (body) => readComment(body, { fields: {} }),
  release: readRelease,
  ...OTHER_EVENTS,
};

export function translateGitHubStyle(kind: string, body: Json, dialect: Dialect): ForgeEvent[] | Ignored {
  if (kind === "ping") return { ignored: "a ping" };
  const read = entryIn(READERS, kind);
  if (!read) return unused(kind);
  const { action, sender, repository } = readShape(commonSchema, body);
  if (kind === "repository" && action !== "created") return unused(`${kind} ${action}`);
  const { fields, post, thread } = read(body, dialect);
  const isOwner = (author: Partial<Post> | undefined): boolean => {
    const login = loginOf(author?.user);
    return author?.author_association === "OWNER" || (login !== undefined && login === loginOf(repository?.owner));
  };
  const actor = loginOf(sender);
  const event = eventOf(kind === "repository" ? "repo_created" : kind, {
    repo: repository?.full_name,
    cloneUrl: repository?.clone_url ?? (repository?.html_url && `${repository.html_url}.git`),
    defaultBranch: repository?.default_branch,
    actor,
    actorId: sender?.id,
    action: entryIn(dialect.actions ?? {}, action) ?? action,
    ...fields,
  });
  // Others can edit a comment, and what it says about its author's standing is not about them.
  const actorWrites = isOwner(loginOf(post?.user) === actor ? post : { user: sender });
  return [{ ...event, actorWrites, actorIsBot: sender?.type === "Bot", pullRequestAuthorWrites: isOwner(thread) }];
}
