import { z } from "zod";
import { differ, type Fields, listedCommit, maybeFlag, maybeId, maybeSha, maybeText } from "../shapes.ts";

// Gogs copied GitHub's payloads, and Gitea and Forgejo copied Gogs's, so these shapes serve all four.

const user = z.object({ id: maybeId, login: maybeText, username: maybeText, type: maybeText }).nullish();
const repoRef = z.object({ id: maybeId, full_name: maybeText }).nullish();
const side = z.object({ ref: maybeText, sha: maybeSha, repo_id: maybeId, repo: repoRef }).nullish();
const labels = z.array(z.object({ name: z.string() })).nullish();
const post = z.object({ user, author_association: maybeText, html_url: maybeText });

export const commonSchema = z.object({
  action: maybeText,
  sender: user,
  repository: z
    .object({
      full_name: z.string(),
      clone_url: maybeText,
      html_url: maybeText,
      default_branch: maybeText,
      owner: user,
    })
    .optional(),
});

export const pushSchema = z.object({
  ref: z.string(),
  before: maybeSha,
  after: maybeSha,
  deleted: maybeFlag,
  forced: maybeFlag,
  commits: z.array(listedCommit).nullish(),
  total_commits: z.number().nullish(),
  head_commit: listedCommit.nullish(),
});

export const refChangeSchema = z.object({ ref: z.string(), ref_type: z.string(), sha: maybeSha });

export const pullRequestSchema = z.object({
  number: z.int().optional(),
  title: maybeText,
  html_url: maybeText,
  merged: maybeFlag,
  draft: maybeFlag,
  labels,
  head: side,
  base: side,
  head_branch: maybeText,
  base_branch: maybeText,
  head_repo: repoRef,
  base_repo: repoRef,
});

export const issueSchema = post.extend({
  number: z.int(),
  title: maybeText,
  labels,
  pull_request: z.unknown().optional(),
});

export const commentSchema = post.extend({ id: maybeId, body: maybeText });

export const reviewSchema = commentSchema.extend({ state: maybeText, content: maybeText });

export const releaseSchema = z.object({ tag_name: maybeText, name: maybeText, html_url: maybeText, draft: maybeFlag });

export type Post = z.infer<typeof post>;

export const loginOf = (account: z.infer<typeof user>): string | undefined => account?.login ?? account?.username;

export const cloneRefOf = (number: number): string => `refs/pull/${number}/head`;

export function pullRequestFields(pull: z.infer<typeof pullRequestSchema>, number: number): Fields {
  const { head, base } = pull;
  const [from, to] = [head ? head.repo : pull.head_repo, base?.repo ?? pull.base_repo];
  const isFork = differ(from?.id ?? head?.repo_id, to?.id ?? base?.repo_id) ?? differ(from?.full_name, to?.full_name);
  const sourceBranch = head?.ref ?? pull.head_branch;
  return {
    pullReq: number,
    title: pull.title,
    url: pull.html_url,
    ref: cloneRefOf(number),
    branch: sourceBranch,
    sourceBranch,
    sourceRepo: from?.full_name,
    targetBranch: base?.ref ?? pull.base_branch,
    commitSha: head?.sha,
    baseCommitSha: base?.sha,
    // Only a fork can be deleted from under its pull request.
    fork: from === null || isFork,
    merged: pull.merged,
    draft: pull.draft,
    labels: pull.labels?.map(({ name }) => name),
  };
}
