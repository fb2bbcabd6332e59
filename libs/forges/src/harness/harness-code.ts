import { z } from "zod";
import type { ApiClient } from "../api/client.ts";
import { segment, segments, tokenOf } from "../api/paths.ts";
import type { CommitStatus, Forge, Place, RepoApi } from "../forge.ts";
import { distinct, maybeText } from "../shapes.ts";
import { hasHmac } from "../signatures.ts";
import { harnessContent, harnessRepoPath } from "./content.ts";
import { translateHarnessCode } from "./translate.ts";

const STATES: Record<CommitStatus["state"], string> = {
  queued: "pending",
  waiting: "pending",
  running: "running",
  succeeded: "success",
  failed: "failure",
  cancelled: "error",
};

const diffSchema = z.array(z.object({ path: z.string(), old_path: maybeText })).nullable();

function harnessCodeApi(client: ApiClient, place: Place): RepoApi {
  const root = harnessRepoPath(place.repo);
  const diff = async (path: string): Promise<string[]> =>
    distinct((await client.get(path, diffSchema))?.flatMap((file) => [file.path, file.old_path]) ?? []);
  return {
    pullRequestFiles: (number) => diff(`${root}/pullreq/${number}/diff`),
    rangeFiles: (from, to) => diff(`${root}/diff/${segments(from)}...${segments(to)}`),
    async setStatus(sha, { name, state, description, url }) {
      const identifier = name.replace(/[^\w.-]/g, "-").slice(0, 127);
      // Older servers read `check_uid`. A check of no kind needs a link.
      const payload = url ? { kind: "" } : { kind: "raw", data: { details: description } };
      const check = {
        identifier,
        check_uid: identifier,
        status: STATES[state],
        summary: description,
        link: url,
        payload,
      };
      await client.send("PUT", `${root}/checks/commits/${segment(sha)}`, check);
    },
    async comment(text) {
      await client.send("POST", `${root}/pullreq/${segment(place.pullReq)}/comments`, { text });
    },
  };
}

export const harnessCode: Forge = {
  isAuthentic: ({ headers, raw }, secret) =>
    hasHmac(headers["x-harness-signature"] ?? headers["x-gitness-signature"], raw, secret),
  translate: (_headers, body) => translateHarnessCode(body),

  publicUrl: "https://git.harness.io",
  pullRequestRefs: "pullreq",
  apiUrl: (url) => (new URL(url).host === "git.harness.io" ? "https://app.harness.io/code/api/v1" : `${url}/api/v1`),
  async authorize(connector): Promise<Record<string, string>> {
    const token = tokenOf(connector);
    const isHostedKey = /^[ps]at\./.test(token);
    return isHostedKey ? { "x-api-key": token } : { authorization: `Bearer ${token}` };
  },
  repoApi: harnessCodeApi,
  contentApi: harnessContent,
  cloneUser: "git",
};
