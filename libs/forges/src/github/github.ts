import { tokenOf } from "../api/paths.ts";
import type { Forge } from "../forge.ts";
import { requiredHeader } from "../shapes.ts";
import { hasHmac } from "../signatures.ts";
import { gitHubApi } from "./api.ts";
import { appToken, isApp } from "./app-token.ts";
import { gitHubContent } from "./content.ts";
import { translateGitHubStyle } from "./translate.ts";

export const github: Forge = {
  deliveryHeader: "x-github-delivery",
  isAuthentic: ({ headers, raw }, secret) => hasHmac(headers["x-hub-signature-256"], raw, secret),
  translate: (headers, body) =>
    translateGitHubStyle(requiredHeader(headers, "X-GitHub-Event"), body, { commitCap: 2048 }),

  publicUrl: "https://github.com",
  apiUrl(url) {
    const { protocol, host, origin } = new URL(url);
    if (host.startsWith("api.")) return origin;
    return host === "github.com" || host.endsWith(".ghe.com") ? `${protocol}//api.${host}` : `${origin}/api/v3`;
  },
  authorize: async (connector, anonymous, repo) => ({
    accept: "application/vnd.github+json",
    authorization: `Bearer ${isApp(connector) ? await appToken(connector, anonymous, repo) : tokenOf(connector)}`,
  }),
  repoApi: gitHubApi,
  contentApi: gitHubContent,
  cloneUser: "x-access-token",
};
