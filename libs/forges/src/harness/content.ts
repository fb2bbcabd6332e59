import { deriveId } from "@switchyard/values";
import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { ForgeError } from "../api/forge-error.ts";
import { segment, segments } from "../api/paths.ts";
import type { ContentApi } from "../forge.ts";
import { maybeText } from "../shapes.ts";

const repoSchema = z.object({ default_branch: maybeText, git_url: maybeText });
const commitsSchema = z.object({ commits: z.array(z.object({ sha: z.string() })).nullish() });
const folderSchema = z.object({
  content: z.object({ entries: z.array(z.object({ path: z.string(), type: z.string(), sha: z.string() })).nullish() }),
});
const pathsSchema = z.object({ files: z.array(z.string()).default([]) });
const hooksSchema = z.array(z.object({ identifier: z.string(), url: z.string() }));

/** The "+" ends a repository's path, which has any number of segments. */
export const harnessRepoPath = (repo: string): string => `/repos/${segments(repo)}/+`;

export function harnessContent(client: ApiClient, repo: string): ContentApi {
  const root = harnessRepoPath(repo);
  const at = (ref: string): string => `?git_ref=${segment(ref)}`;
  return {
    async describe() {
      const found = await client.get(`${root}/`, repoSchema);
      return { path: repo, defaultBranch: found.default_branch, cloneUrl: found.git_url };
    },
    async resolve({ kind, name }) {
      const ref = `refs/${kind === "tag" ? "tags" : "heads"}/${name}`;
      const [head] = (await client.get(`${root}/commits${at(ref)}&limit=1`, commitsSchema)).commits ?? [];
      if (!head) throw new ForgeError(`${ref} has no commit`, { status: 404 });
      return head.sha;
    },
    async folder(commit, path) {
      const { content } = await client.get(`${root}/content/${path && segments(path)}${at(commit)}`, folderSchema);
      return (content.entries ?? []).flatMap(({ path, type, sha }) =>
        type === "file" || type === "dir" ? { path, isFolder: type === "dir", blob: sha } : [],
      );
    },
    tree: async (commit) =>
      (await client.get(`${root}/paths${at(commit)}`, pathsSchema)).files.map((path) => ({ path, isFolder: false })),
    read: (commit, path) => client.bytes(`${root}/raw/${segments(path)}${at(commit)}`),
    hooks: {
      path: `${root}/webhooks`,
      update: "PATCH",
      list: () =>
        client.list(`${root}/webhooks?limit=100`, {
          schema: hooksSchema,
          items: (hooks) => hooks.map(({ identifier, url }) => ({ id: identifier, url })),
        }),
      // Without `triggers` it fires for all of them.
      body: (url, secret, isNew) => ({
        ...(isNew && { identifier: `switchyard-${deriveId(url).slice(0, 8)}`, display_name: "Switchyard" }),
        url,
        secret,
        enabled: true,
      }),
    },
  };
}
