import { tokenOf } from "../api/paths.ts";
import type { Forge } from "../forge.ts";
import { requiredHeader } from "../shapes.ts";
import { hasHmac } from "../signatures.ts";
import { bitbucketApi } from "./api.ts";
import { bitbucketContent } from "./content.ts";
import { translateBitbucket } from "./translate.ts";

export const bitbucket: Forge = {
  deliveryHeader: "x-request-uuid",
  blursPushesAndEdits: true,
  actorIsUnique: false,
  isAuthentic: ({ headers, raw }, secret) => hasHmac(headers["x-hub-signature"], raw, secret),
  translate: (headers, body) => translateBitbucket(requiredHeader(headers, "X-Event-Key"), body),

  publicUrl: "https://bitbucket.org",
  apiUrl(url) {
    const { host, origin } = new URL(url);
    return `${host === "bitbucket.org" ? "https://api.bitbucket.org" : origin}/2.0`;
  },
  // A person's API token goes with their e-mail address; a repository's or workspace's access token goes alone.
  async authorize(connector) {
    const user = connector.email ?? connector.username;
    const token = tokenOf(connector);
    return { authorization: user ? `Basic ${Buffer.from(`${user}:${token}`).toString("base64")}` : `Bearer ${token}` };
  },
  repoApi: bitbucketApi,
  contentApi: bitbucketContent,
  cloneUser: "x-token-auth",
};
