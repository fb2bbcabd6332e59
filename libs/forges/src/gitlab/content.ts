import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { segment } from "../api/paths.ts";
import type { ContentApi, TreeEntry } from "../forge.ts";
import { maybeText } from "../shapes.ts";

const LINK_MODE = "120000";
const EVENTS = ["push", "tag_push", "merge_requests", "note", "issues", "releases"];

const projectSchema = z.object({
  path_with_namespace: z.string(),
  default_branch: maybeText,
  http_url_to_repo: maybeText,
});
const refSchema = z.object({ commit: z.object({ id: z.string() }) });
const treeSchema = z.array(z.object({ id: z.string(), path: z.string(), type: z.string(), mode: z.string() }));
const hooksSchema = z.array(z.object({ id: z.number(), url: z.string() }));

export function gitLabContent(client: ApiClient, repo: string): ContentApi {
  const root = `/projects/${segment(repo)}`;
  const entries = (query: Record<string, string>): Promise<TreeEntry[] | undefined> =>
    client.list(`${root}/repository/tree?${new URLSearchParams({ ...query, per_page: "100", pagination: "keyset" })}`, {
      schema: treeSchema,
      items: (page) =>
        page.flatMap(({ id, path, type, mode }) =>
          type === "commit" || mode === LINK_MODE ? [] : { path, isFolder: type === "tree", blob: id },
        ),
    });
  return {
    async describe() {
      const found = await client.get(root, projectSchema);
      return { path: found.path_with_namespace, defaultBranch: found.default_branch, cloneUrl: found.http_url_to_repo };
    },
    resolve: async ({ kind, name }) =>
      (await client.get(`${root}/repository/${kind === "tag" ? "tags" : "branches"}/${segment(name)}`, refSchema))
        .commit.id,
    folder: (ref, path) => entries({ ref, ...(path && { path }) }),
    tree: (ref) => entries({ ref, recursive: "true" }),
    read: (commit, path) => client.bytes(`${root}/repository/files/${segment(path)}/raw?ref=${segment(commit)}`),
    hooks: {
      path: `${root}/hooks`,
      update: "PUT",
      list: () =>
        client.list(`${root}/hooks?per_page=100`, {
          schema: hooksSchema,
          items: (hooks) => hooks.map(({ id, url }) => ({ id: String(id), url })),
        }),
      body: (url, token) => ({ url, token, ...Object.fromEntries(EVENTS.map((kind) => [`${kind}_events`, true])) }),
    },
  };
}
