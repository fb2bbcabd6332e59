import { createHmac, randomUUID } from "node:crypto";

export const SECRET = "a-webhook-secret";
export const [OLD, NEW, ZERO] = ["a", "b", "0"].map((digit) => digit.repeat(40));

export const commit = (id, ...modified) => ({ id, message: "Change things", added: [], removed: [], modified });

/** Bodies in the shape that GitHub, Gitea, Forgejo and Gogs share. */
export function gitHubBodies(cloneUrl = "https://git.example.com/acme/app.git") {
  const repository = {
    id: 1,
    full_name: "acme/app",
    clone_url: cloneUrl,
    default_branch: "main",
    owner: { login: "acme" },
  };
  const common = { repository, sender: { id: 5, login: "dev", type: "User" } };
  const pull = (headRepo = repository) => ({
    number: 7,
    title: "Fix",
    head: { ref: "fix", sha: NEW, repo: headRepo },
    base: { ref: "main", sha: OLD, repo: repository },
  });
  return {
    pull,
    push: (changes = {}) => ({
      ...common,
      ref: "refs/heads/main",
      before: OLD,
      after: NEW,
      commits: [commit(NEW, "a.txt")],
      ...changes,
    }),
    ref: (ref, kind) => ({ ...common, ref, ref_type: kind, sha: NEW }),
    pullRequest: (headRepo = repository) => ({ ...common, action: "opened", pull_request: pull(headRepo) }),
    comment: (body, { association = "NONE", onPull = true, sender = common.sender } = {}) => ({
      ...common,
      sender,
      action: "created",
      issue: { number: 7, user: { login: "someone" }, pull_request: onPull ? {} : null },
      comment: { id: 9, body, user: sender, author_association: association },
    }),
  };
}

export const gitLabPush = (changes = {}) => ({
  object_kind: "push",
  project: { path_with_namespace: "acme/app" },
  ref: "refs/heads/main",
  before: OLD,
  after: NEW,
  commits: [commit(NEW, "a.txt")],
  total_commits_count: 1,
  ...changes,
});

const bitbucketRepo = (name) => ({ full_name: name, uuid: `{${name}}` });
const bitbucketCommon = { repository: bitbucketRepo("acme/app"), actor: { nickname: "dev", uuid: "{5}" } };

export const bitbucketPush = (...changes) => ({ ...bitbucketCommon, push: { changes } });

export const bitbucketPull = (hash, from = "acme/app") => ({
  ...bitbucketCommon,
  pullrequest: {
    id: 7,
    source: { branch: { name: "fix" }, commit: { hash }, repository: bitbucketRepo(from) },
    destination: { branch: { name: "main" }, repository: bitbucketCommon.repository },
  },
});

export const hmac = (text, secret = SECRET) => createHmac("sha256", secret).update(text).digest("hex");

/** The headers with which a forge sends `text`. */
export function forgeHeaders(forge, kind, text, { secret = SECRET, id = randomUUID() } = {}) {
  const hex = hmac(text, secret);
  const special = {
    github: { "x-github-event": kind, "x-github-delivery": id, "x-hub-signature-256": `sha256=${hex}` },
    gitlab: { "x-gitlab-event": kind, "idempotency-key": id, "x-gitlab-token": secret },
    bitbucket: { "x-event-key": kind, "x-request-uuid": id, "x-hub-signature": `sha256=${hex}` },
    "harness-code": { "x-gitness-trigger": kind, "x-gitness-signature": hex },
  };
  return special[forge] ?? { [`x-${forge}-event`]: kind, [`x-${forge}-delivery`]: id, [`x-${forge}-signature`]: hex };
}

/** Posts to the source that is named after its forge. */
export function deliver(request, forge, kind, body, options = {}) {
  const text = JSON.stringify(body);
  return request("POST", `/hooks/${forge}`, text, { authorization: "", ...forgeHeaders(forge, kind, text, options) });
}
