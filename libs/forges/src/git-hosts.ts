import type { Connector } from "./forge.ts";
import { forgeNamed } from "./forges.ts";

/** The address under which a connector's repositories are cloned, and the only host that may get its credentials. */
export function gitHostOf({ type, url }: Connector): string | undefined {
  const written = url?.trim();
  if (!written) return forgeNamed(type)?.publicUrl;
  return written.includes("://") ? written : `https://${written}`;
}

export const pullRequestRef = (forge: string | undefined, number: string): string =>
  `refs/${forgeNamed(forge)?.pullRequestRefs ?? "pull"}/${number}/head`;
