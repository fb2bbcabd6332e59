import { deriveId } from "@switchyard/values";
import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { segment, segments } from "../api/paths.ts";
import type { CommitStatus, Place, RepoApi } from "../forge.ts";
import { distinct, maybeText } from "../shapes.ts";

const STATES: Record<CommitStatus["state"], string> = {
  queued: "INPROGRESS",
  waiting: "INPROGRESS",
  running: "INPROGRESS",
  succeeded: "SUCCESSFUL",
  failed: "FAILED",
  cancelled: "STOPPED",
};

const file = z.object({ path: z.string() }).nullish();
const diffstatSchema = z.object({ values: z.array(z.object({ old: file, new: file })), next: maybeText });
const commitSchema = z.object({ hash: z.string(), message: z.string() });
const permissionsSchema = z.object({
  values: z.array(z.object({ permission: z.string(), user: z.object({ uuid: z.string() }) })),
});

export function bitbucketApi(client: ApiClient, place: Place): RepoApi {
  const root = `/repositories/${segments(place.repo)}`;
  // A fork's commits are only in the fork.
  const commitPath = (sha: string): string =>
    `/repositories/${segments(place.sourceRepo ?? place.repo)}/commit/${segment(sha)}`;
  async function diffstat(path: string): Promise<string[] | undefined> {
    const paths = await client.list(path, {
      schema: diffstatSchema,
      items: ({ values }) => values.flatMap((change) => [change.old?.path, change.new?.path]),
      next: ({ next }) => next,
    });
    return paths && distinct(paths);
  }
  return {
    async commit(sha) {
      const { hash, message } = await client.get(commitPath(sha), commitSchema);
      return { sha: hash, message };
    },
    pullRequestFiles: (number) => diffstat(`${root}/pullrequests/${number}/diffstat?pagelen=500`),
    rangeFiles: (from, to) =>
      diffstat(`${root}/diffstat/${segment(to)}..${segment(from)}?pagelen=500&topic=${!/^[0-9a-f]{40,}$/.test(from)}`),
    async actorWrites() {
      const [workspace, name] = place.repo.split("/");
      const query = new URLSearchParams({ q: `user.uuid=${JSON.stringify(place.actorId ?? "")}` });
      const path = `/workspaces/${segment(workspace)}/permissions/repositories/${segment(name)}?${query}`;
      const { values } = await client.get(path, permissionsSchema);
      return values.some(
        ({ user, permission }) => user.uuid === place.actorId && permission !== "read" && permission !== "none",
      );
    },
    async setStatus(sha, { name, state, description, url }) {
      // A key has at most 40 characters, and a link is required.
      const link = url ?? `https://bitbucket.org/${segments(place.repo)}`;
      const status = {
        key: deriveId(name),
        name,
        state: STATES[state],
        description: description.slice(0, 255),
        url: link,
      };
      await client.send("POST", `${commitPath(sha)}/statuses/build`, status);
    },
    async comment(raw) {
      await client.send("POST", `${root}/pullrequests/${segment(place.pullReq)}/comments`, { content: { raw } });
    },
  };
}
