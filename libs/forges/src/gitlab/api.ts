import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { ForgeError, unlessStatus } from "../api/forge-error.ts";
import { segment } from "../api/paths.ts";
import type { CommitStatus, Place, RepoApi } from "../forge.ts";
import { distinct } from "../shapes.ts";

const DEVELOPER = 30;
const LONGEST_DESCRIPTION = 255;
/** GitLab cuts a diff without a mark at this many files, unless its administrator has raised that. */
const MOST_DIFF_FILES = 1000;

const STATES: Record<CommitStatus["state"], string> = {
  queued: "pending",
  waiting: "pending",
  running: "running",
  succeeded: "success",
  failed: "failed",
  cancelled: "canceled",
};

const diffsSchema = z.array(z.object({ old_path: z.string(), new_path: z.string() }));
const comparisonSchema = z.object({ diffs: diffsSchema, compare_timeout: z.boolean().default(false) });
const memberSchema = z.object({ access_level: z.number() });
const statusesSchema = z.array(z.object({ status: z.string() }));

type Diffs = z.infer<typeof diffsSchema>;

const pathsOf = (diffs: Diffs | undefined): string[] | undefined =>
  diffs && diffs.length < MOST_DIFF_FILES
    ? distinct(diffs.flatMap((diff) => [diff.old_path, diff.new_path]))
    : undefined;

export function gitLabApi(client: ApiClient, place: Place): RepoApi {
  const root = `/projects/${segment(place.repo)}`;
  return {
    async pullRequestFiles(number) {
      const listing = { schema: diffsSchema, items: (page: Diffs) => page };
      return pathsOf(await client.list(`${root}/merge_requests/${number}/diffs?per_page=30`, listing));
    },
    async rangeFiles(from, to) {
      // From a commit, the plain difference; from a branch, only what is new since it was left.
      const query = new URLSearchParams({ from, to, straight: String(/^[0-9a-f]{40,}$/.test(from)) });
      const { diffs, compare_timeout } = await client.get(`${root}/repository/compare?${query}`, comparisonSchema);
      return compare_timeout ? undefined : pathsOf(diffs);
    },
    async actorWrites() {
      const member = client.get(`${root}/members/all/${segment(place.actorId)}`, memberSchema);
      return (await unlessStatus(404, { access_level: 0 }, member)).access_level >= DEVELOPER;
    },
    async setStatus(sha, { name, state, description, url }) {
      const status = {
        name,
        state: STATES[state],
        description: description.slice(0, LONGEST_DESCRIPTION),
        target_url: url,
      };
      try {
        await client.send("POST", `${root}/statuses/${segment(sha)}`, { ...status, ref: place.tag ?? place.branch });
      } catch (error) {
        if (!(error instanceof ForgeError && error.details.status === 400)) throw error;
        // GitLab refuses to go from "pending" or "running" to either of them.
        const path = `${root}/repository/commits/${segment(sha)}/statuses?name=${encodeURIComponent(name)}`;
        const isOpen = (word: string): boolean => word === "pending" || word === "running";
        if (!isOpen(status.state) || !(await client.get(path, statusesSchema)).some((each) => isOpen(each.status)))
          throw error;
      }
    },
    async comment(body) {
      const thread = place.pullReq === undefined ? `issues/${segment(place.issue)}` : `merge_requests/${place.pullReq}`;
      await client.send("POST", `${root}/${thread}/notes`, { body });
    },
  };
}
