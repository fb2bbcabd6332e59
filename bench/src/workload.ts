import { createHash } from "node:crypto";
import type { JsonObject } from "@switchyard/values";

const PUSH_BYTES = 9 * 1024;
const PIPELINES_A_REPOSITORY = 10;
const REPOSITORIES_A_TEAM = 5;
const BRANCHES = ["main", "feature/login", "release/2.4", "fix/flaky-test", "dependabot/npm/zod"];
const FOLDERS = ["api", "web", "docs", "infra", "worker"];

const repositoryName = (repository: number): string =>
  `team-${Math.floor(repository / REPOSITORIES_A_TEAM)}/app-${repository}`;

/**
 * What ten pipelines around one repository listen to: exact names, prefixes, suffixes, inner wildcards, exclusions and
 * paths, with `main` and the folders' names shared by all. The number of hits an event has does not grow with the store.
 */
export function triggersOf(pipeline: number): JsonObject {
  const repository = Math.floor(pipeline / PIPELINES_A_REPOSITORY);
  const repos = repositoryName(repository);
  const [team] = repos.split("/");
  const kinds: JsonObject[] = [
    { push: { repos, branches: ["main", "release/**"] } },
    { push: { repos, branches: "main", paths: ["api/**", "!**/*.md"] } },
    { push: { repos: `app-${repository}`, branches: "feature/*", paths: "**/*.tf" } },
    { push: { repos, tags: "v[0-9]+.*" } },
    { push: { repos: `${team}/*`, branches: "main", paths: `${FOLDERS[repository % FOLDERS.length]}/charts/**` } },
    { push: { repos: `*/app-${repository}`, branches: "release/**" } },
    { pull_request: { repos, branches: "main" } },
    { pull_request: { repos: [repos, `${repos}-*`], paths: "web/**" }, release: { repos } },
    { deploy: { services: `app-${repository}`, environments: "prod*" } },
    { pipeline_failed: { repos, branches: ["**", "!dependabot/**"] } },
  ];
  return kinds[pipeline % PIPELINES_A_REPOSITORY] ?? {};
}

export interface Push {
  repo: string;
  branch: string;
  changedFiles: string[];
}

/** Pushes are spread over all the repositories that a store of this size has. */
export function pushAt(index: number, pipelines: number): Push {
  const repositories = Math.max(1, Math.floor(pipelines / PIPELINES_A_REPOSITORY));
  const folder = FOLDERS[Math.floor(index / BRANCHES.length) % FOLDERS.length];
  return {
    repo: repositoryName((index * 7919) % repositories),
    branch: BRANCHES[index % BRANCHES.length] ?? "",
    changedFiles: [
      `${folder}/src/index.ts`,
      `${folder}/README.md`,
      `${folder}/${index % 3 === 0 ? "main.tf" : "charts/values.yaml"}`,
    ],
  };
}

/** A body with the shape of GitHub's: most of its bytes are the repository's many links. */
export function pushBody({ repo, branch, changedFiles }: Push, bytes = PUSH_BYTES): string {
  const sha = (text: string): string => createHash("sha1").update(`${repo} ${branch} ${text}`).digest("hex");
  const home = `https://git.example/${repo}`;
  const author = { name: "Build Bot", email: "build@example.com", username: "build" };
  const commit = {
    id: sha("after"),
    message: "Handle an empty cart\n\nIt divided by zero.",
    timestamp: "2026-01-31T09:00:00Z",
    url: `${home}/commit/${sha("after")}`,
    author,
    committer: author,
    added: [],
    removed: [],
    modified: changedFiles,
  };
  const user = { login: "build", id: 583_231, type: "User", site_admin: false };
  const repository: JsonObject = {
    id: 186_853_002,
    full_name: repo,
    owner: user,
    html_url: home,
    clone_url: `${home}.git`,
    default_branch: "main",
    size: 18_204,
    created_at: 1_557_933_565,
  };
  const body = {
    ref: `refs/heads/${branch}`,
    before: sha("before"),
    after: commit.id,
    created: false,
    deleted: false,
    forced: false,
    commits: [commit],
    head_commit: commit,
    repository,
    pusher: author,
    sender: user,
  };
  for (let link = 0, size = JSON.stringify(body).length; size < bytes; link++) {
    const [key, url] = [`link_${link}_url`, `https://api.git.example/repos/${repo}/link-${link}{/id}`];
    repository[key] = url;
    size += key.length + url.length + 6;
  }
  return JSON.stringify(body);
}
