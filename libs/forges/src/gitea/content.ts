import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { ForgeError } from "../api/forge-error.ts";
import { segment, segments } from "../api/paths.ts";
import type { ContentApi } from "../forge.ts";
import { repoPath } from "../github/api.ts";
import { filesIn, gitHubContent, treeSchema } from "../github/content.ts";
import { branchSchema } from "./api.ts";

// To Gitea and Forgejo, `pull_request` and `issues` stand for all of their finer kinds.
const EVENTS = ["push", "create", "delete", "pull_request", "issues", "issue_comment", "release"];

const tagSchema = z.object({ commit: z.object({ sha: z.string() }) });
const gogsTagsSchema = z.array(branchSchema.extend({ name: z.string() }));

function relativeContent(
  client: ApiClient,
  repo: string,
  type: string,
  tagCommit: (name: string) => Promise<string>,
): ContentApi {
  const { describe, folder, read, hooks } = gitHubContent(client, repo);
  return {
    describe,
    folder,
    read,
    async resolve({ kind, name }) {
      if (kind === "tag") return tagCommit(name);
      return (await client.get(`${repoPath({ repo })}/branches/${segments(name)}`, branchSchema)).commit.id;
    },
    hooks: {
      ...hooks,
      body: (url, secret) => ({ type, active: true, events: EVENTS, config: { url, secret, content_type: "json" } }),
    },
  };
}

/** `type` is the kind of webhook that the forge signs in its own name. */
export function giteaContent(client: ApiClient, repo: string, type: string): ContentApi {
  const root = repoPath({ repo });
  const tagCommit = async (name: string): Promise<string> =>
    (await client.get(`${root}/tags/${segments(name)}`, tagSchema)).commit.sha;
  return {
    ...relativeContent(client, repo, type, tagCommit),
    tree(commit) {
      const query = "?recursive=true&per_page=1000";
      let seen = 0;
      // `truncated` stays true on the last page of older versions, and there is no `Link` header.
      return client.list(`${root}/git/trees/${segment(commit)}${query}`, {
        schema: treeSchema,
        items: filesIn,
        next({ tree, total_count }, pagesRead) {
          seen += tree?.length ?? 0;
          return tree?.length && seen < total_count ? `${query}&page=${pagesRead + 1}` : undefined;
        },
      });
    },
  };
}

/** Gogs lists one folder at a time, and has no route for one tag. */
export const gogsContent = (client: ApiClient, repo: string): ContentApi =>
  relativeContent(client, repo, "gogs", async (wanted) => {
    const tag = (await client.get(`${repoPath({ repo })}/tags`, gogsTagsSchema)).find(({ name }) => name === wanted);
    if (!tag) throw new ForgeError(`there is no tag ${JSON.stringify(wanted)}`, { status: 404 });
    return tag.commit.id;
  });
