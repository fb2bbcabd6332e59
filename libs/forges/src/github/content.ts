import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { ForgeError } from "../api/forge-error.ts";
import { segment, segments } from "../api/paths.ts";
import type { ContentApi, TreeEntry } from "../forge.ts";
import { maybeText } from "../shapes.ts";
import { commitSchema, repoPath } from "./api.ts";

const MOST_IN_A_FOLDER = 1000;
const LINK_MODE = "120000";
const EVENTS = `push create delete pull_request pull_request_review pull_request_review_comment issue_comment issues
  release merge_group`.split(/\s+/);

const repoSchema = z.object({ full_name: z.string(), default_branch: maybeText, clone_url: maybeText });
const folderSchema = z.array(z.object({ path: z.string(), type: z.string(), sha: z.string() }));
const fileSchema = z.object({ encoding: maybeText, content: maybeText });
const hooksSchema = z.array(z.object({ id: z.number(), config: z.object({ url: maybeText }) }));
export const treeSchema = z.object({
  tree: z.array(z.object({ path: z.string(), type: z.string(), mode: z.string(), sha: z.string() })).nullish(),
  truncated: z.boolean().default(false),
  total_count: z.number().default(0),
});

export const filesIn = ({ tree }: z.infer<typeof treeSchema>): TreeEntry[] =>
  (tree ?? []).flatMap(({ path, type, mode, sha }) =>
    type === "blob" && mode !== LINK_MODE ? { path, isFolder: false, blob: sha } : [],
  );

export function gitHubContent(client: ApiClient, repo: string): ContentApi {
  const root = repoPath({ repo });
  const contents = (commit: string, path: string): string =>
    `${root}/contents${path && `/${segments(path)}`}?ref=${segment(commit)}`;
  return {
    async describe() {
      const found = await client.get(root, repoSchema);
      return { path: found.full_name, defaultBranch: found.default_branch, cloneUrl: found.clone_url };
    },
    async resolve({ kind, name }) {
      const path = `${root}/commits/${kind === "tag" ? "tags" : "heads"}/${segments(name)}?per_page=1`;
      const commit = await client.get(path, commitSchema).catch((error) => {
        // GitHub's answers for an empty repository and for an unknown ref.
        const isAbsent = error instanceof ForgeError && [409, 422].includes(error.details.status ?? 0);
        throw isAbsent ? new ForgeError(error.message, { status: 404 }) : error;
      });
      return commit.sha;
    },
    async folder(commit, path) {
      const entries = await client.get(contents(commit, path), folderSchema);
      if (entries.length >= MOST_IN_A_FOLDER) return undefined;
      return entries.flatMap(({ path, type, sha }) =>
        type === "file" || type === "dir" ? { path, isFolder: type === "dir", blob: sha } : [],
      );
    },
    async tree(commit) {
      const tree = await client.get(`${root}/git/trees/${segment(commit)}?recursive=1`, treeSchema);
      return tree.truncated ? undefined : filesIn(tree);
    },
    async read(commit, path) {
      const { encoding, content = "" } = await client.get(contents(commit, path), fileSchema);
      if (encoding !== "base64") throw new ForgeError(`${path} is too large for the forge's API`, { status: 413 });
      return Buffer.from(content, "base64");
    },
    hooks: {
      path: `${root}/hooks`,
      update: "PATCH",
      list: () =>
        client.list(`${root}/hooks?per_page=100`, {
          schema: hooksSchema,
          items: (hooks) => hooks.map(({ id, config }) => ({ id: String(id), url: config.url })),
        }),
      body: (url, secret, isNew) => ({
        active: true,
        config: { url, secret, content_type: "json" },
        // Events that someone added by hand stay.
        ...(isNew ? { name: "web", events: EVENTS } : { add_events: EVENTS }),
      }),
    },
  };
}
