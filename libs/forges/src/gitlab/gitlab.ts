import { tokenOf } from "../api/paths.ts";
import type { Forge } from "../forge.ts";
import { hasStandardSignature, isSameSecret } from "../signatures.ts";
import { gitLabApi } from "./api.ts";
import { gitLabContent } from "./content.ts";
import { translateGitLab } from "./translate.ts";

export const gitlab: Forge = {
  deliveryHeader: "idempotency-key",
  isAuthentic: ({ headers, raw }, secret) =>
    isSameSecret(headers["x-gitlab-token"], secret) || hasStandardSignature(headers, raw, secret),
  translate: (_headers, body) => translateGitLab(body),

  publicUrl: "https://gitlab.com",
  pullRequestRefs: "merge-requests",
  apiUrl: (url) => `${url}/api/v4`,
  authorize: async (connector) => ({ authorization: `Bearer ${tokenOf(connector)}` }),
  repoApi: gitLabApi,
  contentApi: gitLabContent,
  cloneUser: "oauth2",
};
