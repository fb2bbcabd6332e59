import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { ForgeError, unlessStatus } from "../api/forge-error.ts";
import { segment, segments } from "../api/paths.ts";
import type { Place, RepoApi } from "../forge.ts";
import { commitSchema, filesSchema, gitHubApi, pathsOf, repoPath } from "../github/api.ts";
import { maybeText } from "../shapes.ts";

const comparisonSchema = z.object({
  total_commits: z.number(),
  commits: z.array(z.object({ files: filesSchema.nullish() })),
});
export const branchSchema = z.object({ commit: z.object({ id: z.string(), message: z.string() }) });
const collaboratorsSchema = z.array(
  z.object({ username: maybeText, permissions: z.object({ push: z.boolean() }).optional() }),
);

export function giteaApi(client: ApiClient, place: Place): RepoApi {
  const root = repoPath(place);
  return {
    ...gitHubApi(client, place),
    commit: (sha) => client.get(`${root}/git/commits/${segment(sha)}?stat=false&files=false`, commitSchema),
    async pullRequestFiles(number) {
      const files = await client.list(`${root}/pulls/${number}/files?limit=50`, {
        schema: filesSchema,
        items: pathsOf,
      });
      return files && [...new Set(files)].sort();
    },
    async rangeFiles(from, to) {
      const range = await client.get(`${root}/compare/${segments(from)}...${segments(to)}`, comparisonSchema);
      const isWhole = range.commits.length >= range.total_commits && range.commits.every(({ files }) => files);
      return isWhole ? pathsOf(range.commits.flatMap(({ files }) => files ?? [])) : undefined;
    },
  };
}

export function gogsApi(client: ApiClient, place: Place): RepoApi {
  return {
    comment: gitHubApi(client, place).comment,
    // Gogs has no API for pull requests, but their events name the source branch, which has one.
    async pullRequest() {
      const { sourceRepo, branch } = place;
      if (!sourceRepo || !branch) throw new ForgeError("Gogs does not tell it for a comment");
      const { commit } = await client.get(`/repos/${segments(sourceRepo)}/branches/${segments(branch)}`, branchSchema);
      return { commitSha: commit.id, commitMessage: commit.message };
    },
    // The route for one collaborator tells only of membership, which may be read-only. The list has the rights.
    async actorWrites() {
      const all = await unlessStatus(404, [], client.get(`${repoPath(place)}/collaborators`, collaboratorsSchema));
      return all.some(({ username, permissions }) => username === place.actor && permissions?.push === true);
    },
  };
}
