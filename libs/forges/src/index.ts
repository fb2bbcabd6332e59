export { ForgeError } from "./api/forge-error.ts";
export { throttledUntil } from "./api/retry-time.ts";
export { cloneCredentials, repoApiFor, repoPathOf } from "./connect.ts";
export type { CommitStatus, Connector, Forge, Ignored, RepoApi, RequestHeaders, SignedRequest } from "./forge.ts";
export { FORGES } from "./forges.ts";
export { gitHostOf, pullRequestRef } from "./git-hosts.ts";
export { type Findings, lookUp } from "./look-up.ts";
export { hasHmac, hasStandardSignature, isSameSecret, standardSignature } from "./signatures.ts";
export { forgeDrafts } from "./webhook.ts";
