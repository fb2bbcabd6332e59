import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { unlessStatus } from "../api/forge-error.ts";
import { segment, segments } from "../api/paths.ts";
import type { ContentApi, TreeEntry } from "../forge.ts";
import { maybeText } from "../shapes.ts";
import { BITBUCKET_EVENTS } from "./translate.ts";

const DEEPEST = "30";
const SEARCH_TIMED_OUT = 555;

const repoSchema = z.object({ full_name: z.string(), mainbranch: z.object({ name: z.string() }).nullish() });
const refSchema = z.object({ target: z.object({ hash: z.string() }) });
const entriesSchema = z.object({
  values: z.array(z.object({ path: z.string(), type: z.string(), attributes: z.array(z.string()).default([]) })),
  next: maybeText,
});
const hooksSchema = z.object({ values: z.array(z.object({ uuid: z.string(), url: z.string() })), next: maybeText });

export function bitbucketContent(client: ApiClient, repo: string): ContentApi {
  const root = `/repositories/${segments(repo)}`;
  const source = (commit: string): string => `${root}/src/${segment(commit)}/`;
  const entries = (path: string): Promise<TreeEntry[] | undefined> =>
    client.list(path, {
      schema: entriesSchema,
      items: ({ values }) =>
        values.flatMap(({ path, type, attributes }) =>
          attributes.includes("link") ? [] : { path, isFolder: type === "commit_directory" },
        ),
      next: ({ next }) => next,
    });
  return {
    async describe() {
      const { full_name: path, mainbranch } = await client.get(root, repoSchema);
      return { path, defaultBranch: mainbranch?.name };
    },
    resolve: async ({ kind, name }) =>
      (await client.get(`${root}/refs/${kind === "tag" ? "tags" : "branches"}/${segments(name)}`, refSchema)).target
        .hash,
    folder: (commit, path) => entries(`${source(commit)}${path && `${segments(path)}/`}?pagelen=100`),
    tree(commit, marks) {
      const q = marks.map((mark) => `path ~ ${JSON.stringify(mark)}`).join(" OR ");
      const query = new URLSearchParams({ q, max_depth: DEEPEST, pagelen: "100" });
      return unlessStatus(SEARCH_TIMED_OUT, undefined, entries(`${source(commit)}?${query}`));
    },
    read: (commit, path) => client.bytes(source(commit) + segments(path)),
    hooks: {
      path: `${root}/hooks`,
      update: "PUT",
      list: () =>
        client.list(`${root}/hooks?pagelen=100`, {
          schema: hooksSchema,
          items: ({ values }) => values.map(({ uuid, url }) => ({ id: uuid, url })),
          next: ({ next }) => next,
        }),
      body: (url, secret) => ({ description: "Switchyard", url, secret, active: true, events: BITBUCKET_EVENTS }),
    },
  };
}
