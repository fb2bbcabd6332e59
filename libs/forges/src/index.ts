export { ForgeError, unlessStatus } from "./api/forge-error.ts";
export { throttledUntil } from "./api/retry-time.ts";
export { cloneCredentials, contentApiFor, repoApiFor, repoPathOf } from "./connect.ts";
export type {
  CommitStatus,
  Connector,
  Forge,
  Ignored,
  NamedRef,
  RepoApi,
  RequestHeaders,
  SignedRequest,
  TreeEntry,
} from "./forge.ts";
export { FORGES } from "./forges.ts";
export { gitHostOf, mayHaveCredentials, pullRequestRef } from "./git-hosts.ts";
export { type Findings, lookUp } from "./look-up.ts";
export { hasHmac, hasStandardSignature, isSameSecret, standardSignature } from "./signatures.ts";
export { forgeDrafts } from "./webhook.ts";
