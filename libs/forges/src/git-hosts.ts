import type { Connector } from "./forge.ts";

/** Where a forge differs from GitHub, or has a public host. */
const GIT_FACTS = new Map<string, { publicHost?: string; pullRequests?: string }>([
  ["github", { publicHost: "https://github.com" }],
  ["gitlab", { publicHost: "https://gitlab.com", pullRequests: "merge-requests" }],
  ["bitbucket", { publicHost: "https://bitbucket.org" }],
  ["harness-code", { pullRequests: "pullreq" }],
]);

const factsOf = (type: string | undefined): ReturnType<typeof GIT_FACTS.get> =>
  GIT_FACTS.get(type?.toLowerCase() ?? "");

/** The address under which a connector's repositories are cloned, and the only host that may get its credentials. */
export function gitHostOf({ type, url }: Connector): string | undefined {
  const written = url?.trim();
  if (!written) return factsOf(type)?.publicHost;
  return written.includes("://") ? written : `https://${written}`;
}

export const pullRequestRef = (forge: string | undefined, number: string): string =>
  `refs/${factsOf(forge)?.pullRequests ?? "pull"}/${number}/head`;
