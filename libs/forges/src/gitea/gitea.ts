import type { Json } from "@switchyard/values";
import { tokenOf } from "../api/paths.ts";
import type { Forge, ForgeEvent, Ignored } from "../forge.ts";
import { type Dialect, translateGitHubStyle } from "../github/translate.ts";
import { entryIn, requiredHeader } from "../shapes.ts";
import { hasHmac } from "../signatures.ts";
import { giteaApi, gogsApi } from "./api.ts";
import { giteaContent, gogsContent } from "./content.ts";

const DIALECT: Dialect = {
  commitCap: 5,
  actions: { synchronized: "synchronize", label_updated: "labeled", label_cleared: "unlabeled", reviewed: "submitted" },
};
const RELEASE_DIALECT: Dialect = { ...DIALECT, actions: { updated: "edited" } };

const REVIEW_STATES: Record<string, string> = {
  pull_request_approved: "approved",
  pull_request_rejected: "changes_requested",
  pull_request_comment: "commented",
};

function translate(kind: string, body: Json): ForgeEvent[] | Ignored {
  const reviewState = entryIn(REVIEW_STATES, kind);
  const dialect = kind === "release" ? RELEASE_DIALECT : DIALECT;
  const events = translateGitHubStyle(reviewState ? "pull_request_review" : kind, body, dialect);
  if (!reviewState || !Array.isArray(events)) return events;
  return events.map((event) => ({ ...event, trigger: { ...event.trigger, reviewState } }));
}

function relative(name: string): Forge {
  const prefix = `x-${name.toLowerCase()}`;
  return {
    deliveryHeader: `${prefix}-delivery`,
    // With a form, these sign the JSON inside it.
    isAuthentic: ({ headers, json, raw }, secret) =>
      [...new Set([json, raw])].some((body) => hasHmac(headers[`${prefix}-signature`], body, secret)),
    translate: (headers, body) => translate(requiredHeader(headers, `X-${name}-Event`), body),
    apiUrl: (url) => `${url}/api/v1`,
    authorize: async (connector) => ({ authorization: `token ${tokenOf(connector)}` }),
    repoApi: giteaApi,
    contentApi: (client, repo) => giteaContent(client, repo, name.toLowerCase()),
    cloneUser: "git",
  };
}

export const gitea = relative("Gitea");
export const forgejo = relative("Forgejo");

/** For a new tag Gogs sends only `create`, so the push is worked out from that. */
function withTagPush(event: ForgeEvent): ForgeEvent[] {
  if (event.type !== "create" || event.trigger.tag === undefined) return [event];
  return [event, { type: "push", trigger: { ...event.trigger, deleted: false }, derived: true }];
}

export const gogs: Forge = {
  ...relative("Gogs"),
  translate(headers, body) {
    const events = translate(requiredHeader(headers, "X-Gogs-Event"), body);
    return Array.isArray(events) ? events.flatMap(withTagPush) : events;
  },
  repoApi: gogsApi,
  contentApi: gogsContent,
};
