import type { Connector } from "./forge.ts";
import { forgeNamed } from "./forges.ts";

/** The address under which a connector's repositories are cloned, and the only host that may get its credentials. */
export function gitHostOf({ type, url }: Connector): string | undefined {
  const written = url?.trim();
  if (!written) return forgeNamed(type)?.publicUrl;
  return written.includes("://") ? written : `https://${written}`;
}

/** Whether git would take this address to the connector's own host. */
export function mayHaveCredentials(url: string, connector: Connector): boolean {
  const host = gitHostOf(connector);
  return host !== undefined && originOf(url) !== undefined && originOf(url) === originOf(host);
}

function originOf(url: string): string | undefined {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // git and the URL standard disagree about where the host ends when there is a backslash or a user name.
  const isPlain =
    parsed?.protocol.startsWith("http") && url.toLowerCase().startsWith(`${parsed.origin}/`.slice(0, url.length));
  return isPlain ? parsed?.origin : undefined;
}

export const pullRequestRef = (forge: string | undefined, number: string): string =>
  `refs/${forgeNamed(forge)?.pullRequestRefs ?? "pull"}/${number}/head`;
