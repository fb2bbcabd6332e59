import { type Draft, isComment, type Lookup, mentionDrafts } from "@switchyard/events";
import type { Json } from "@switchyard/values";
import type { Forge, ForgeEvent, Ignored, RequestHeaders } from "./forge.ts";

const FULL_SHA_LENGTH = 40;

export interface WebhookOptions {
  /** Whether the forge's API can be asked later. */
  hasConnector: boolean;
  /** The accounts that Switchyard and its agents post as. */
  identity: readonly string[];
  /** People who count as having write access without asking. */
  trustedActors: readonly string[];
}

/** A webhook's events, with their trust, their mentions and what is left to ask the forge. Throws `EventError`. */
export function forgeDrafts(
  forge: Forge,
  headers: RequestHeaders,
  body: Json,
  options: WebhookOptions,
): Draft[] | Ignored {
  const events = forge.translate(headers, body);
  if (!Array.isArray(events)) return events;
  return events.flatMap((event) => {
    const { actorWrites, actorIsBot, pullRequestAuthorWrites: _author, ...draft } = event;
    const name = String(draft.trigger[forge.actorIsUnique === false ? "actorId" : "actor"] ?? "").toLowerCase();
    const isVouchedFor = options.trustedActors.some((trusted) => trusted.toLowerCase() === name);
    const accounts = [draft.trigger.actor, draft.trigger.actorId].map((each) => each?.toString().toLowerCase());
    const isOurs = options.identity.some((own) => accounts.includes(own.toLowerCase()));
    const isStranger = isComment(draft) && !actorWrites && !isVouchedFor;
    const lookups = options.hasConnector ? lookupsFor(draft, isStranger) : [];
    const judged = {
      ...draft,
      trigger: { ...draft.trigger, trusted: !isStranger && holdsOwnCode(event) },
      ...(isOurs && { byOwnIdentity: true }),
      ...(lookups.length > 0 && { lookups }),
    };
    return [judged, ...(actorIsBot ? [] : mentionDrafts(judged))];
  });
}

/** A pull request of unknown origin counts as a fork's, unless someone with write access opened it. */
function holdsOwnCode({ trigger: { pullReq, fork }, pullRequestAuthorWrites }: ForgeEvent): boolean {
  return fork === undefined ? pullReq === undefined || pullRequestAuthorWrites === true : fork === false;
}

function lookupsFor({ type, trigger }: Draft, isStranger: boolean): Lookup[] {
  const { pullReq, fork, commitSha, commitMessage, changedFiles, branch, deleted } = trigger;
  const isBranchPush = type === "push" && branch !== undefined && !deleted;
  const isShort = typeof commitSha === "string" && commitSha.length < FULL_SHA_LENGTH;
  const wanted: [Lookup, boolean][] = [
    ["pullRequest", pullReq !== undefined && (fork === undefined || commitSha === undefined)],
    ["commit", isShort || (type === "pull_request" && commitMessage === undefined)],
    [
      "files",
      changedFiles === undefined && (isBranchPush || type === "pull_request" || type === "pull_request_review"),
    ],
    ["writer", isStranger],
  ];
  return wanted.filter(([, isWanted]) => isWanted).map(([lookup]) => lookup);
}
