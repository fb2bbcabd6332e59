import { present } from "@switchyard/events";
import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { unlessStatus } from "../api/forge-error.ts";
import { segment, segments } from "../api/paths.ts";
import type { CommitStatus, Place, RepoApi } from "../forge.ts";
import { distinct, maybeText } from "../shapes.ts";
import { pullRequestFields, pullRequestSchema } from "./payload.ts";

const MOST_PULL_REQUEST_FILES = 3000;
const MOST_COMPARED_FILES = 300;
const LONGEST_DESCRIPTION = 140;

const STATES: Record<CommitStatus["state"], string> = {
  queued: "pending",
  waiting: "pending",
  running: "pending",
  succeeded: "success",
  failed: "failure",
  cancelled: "error",
};

export const filesSchema = z.array(z.object({ filename: z.string(), previous_filename: maybeText }));
export const commitSchema = z
  .object({ sha: z.string(), commit: z.object({ message: z.string() }) })
  .transform(({ sha, commit }) => ({ sha, message: commit.message }));
const comparisonSchema = z.object({ behind_by: z.number().default(0), files: filesSchema.default([]) });
const permissionSchema = z.object({ permission: z.string() });

/** A renamed file changes both of its paths. */
export const pathsOf = (files: z.infer<typeof filesSchema>): string[] =>
  distinct(files.flatMap((file) => [file.filename, file.previous_filename]));

export const repoPath = ({ repo }: Place): string => `/repos/${segments(repo)}`;

export function gitHubApi(client: ApiClient, place: Place): Required<RepoApi> {
  const root = repoPath(place);
  const compare = (from: string, to: string): Promise<z.infer<typeof comparisonSchema>> =>
    client.get(`${root}/compare/${segments(from)}...${segments(to)}?per_page=1`, comparisonSchema);
  return {
    pullRequest: async (number) =>
      present(pullRequestFields(await client.get(`${root}/pulls/${number}`, pullRequestSchema), number)),
    commit: (sha) => client.get(`${root}/commits/${segment(sha)}?per_page=1`, commitSchema),
    async pullRequestFiles(number) {
      const listing = { schema: filesSchema, items: (page: z.infer<typeof filesSchema>) => page };
      const files = await client.list(`${root}/pulls/${number}/files?per_page=100`, listing);
      return files && files.length < MOST_PULL_REQUEST_FILES ? pathsOf(files) : undefined;
    },
    async rangeFiles(from, to) {
      const gained = await compare(from, to);
      // A comparison starts at the merge base, so what a forced push dropped needs one the other way.
      const wasForced = gained.behind_by > 0 && /^[0-9a-f]{40,}$/.test(from);
      const lists = [gained.files, wasForced ? (await compare(to, from)).files : []];
      return lists.every(({ length }) => length < MOST_COMPARED_FILES) ? pathsOf(lists.flat()) : undefined;
    },
    async actorWrites() {
      const path = `${root}/collaborators/${segment(place.actor)}/permission`;
      const { permission } = await unlessStatus(404, { permission: "none" }, client.get(path, permissionSchema));
      return ["owner", "admin", "write"].includes(permission);
    },
    async setStatus(sha, { name, state, description, url }) {
      // GitHub refuses characters outside the basic plane here.
      const short = description.replace(/[\u{10000}-\u{10FFFF}]/gu, "").slice(0, LONGEST_DESCRIPTION);
      const status = { context: name, state: STATES[state], description: short, target_url: url };
      await client.send("POST", `${root}/statuses/${segment(sha)}`, status);
    },
    async comment(body) {
      await client.send("POST", `${root}/issues/${segment(place.pullReq ?? place.issue)}/comments`, { body });
    },
  };
}
