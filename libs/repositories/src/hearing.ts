import type { Repository } from "@switchyard/bus";
import { type Envelope, quoted } from "@switchyard/events";
import { matchesPatterns } from "@switchyard/triggers";

/** These are about a commit. The others are for the default branch's files, as in GitHub Actions. */
const READ_AT_COMMIT = new Set([
  "push",
  "create",
  "release",
  "merge_group",
  "pull_request",
  "pull_request_review",
  "pull_request_review_comment",
]);

type Heard = Pick<Envelope, "type" | "source" | "forge" | "trigger" | "causes" | "manual" | "tickOf">;

const isAbout = ({ path }: Repository, { trigger }: Heard): boolean =>
  typeof trigger.repo === "string" && trigger.repo.toLowerCase() === path.toLowerCase();

/** Whether the repository's files at the event's commit decide it, in place of the stored ones. */
export const isReadAtCommit = (repository: Repository, event: Heard): boolean =>
  READ_AT_COMMIT.has(event.type) &&
  event.source === repository.source &&
  event.trigger.deleted !== true &&
  isAbout(repository, event);

/** Why a repository's stored pipelines are not offered an event, if they are not. */
export function whyUnheard(repository: Repository, event: Heard): string | undefined {
  const { name, path, source, hears } = repository;
  const { repo } = event.trigger;
  if (event.manual || event.tickOf !== undefined) return undefined;
  if (isAbout(repository, event)) {
    const isElsewhere = event.source !== source && (event.forge !== undefined || READ_AT_COMMIT.has(event.type));
    if (isElsewhere) return `it lives in ${path}, whose events come from the source "${source}"`;
    return isReadAtCommit(repository, event)
      ? "the files at the event's commit decide, not the stored ones"
      : undefined;
  }
  if (repo === undefined) {
    const cause = event.causes?.at(-1)?.pipeline;
    // A run's events carry its outputs, and a token for its log.
    const isForeign = event.forge !== undefined || (cause !== undefined && !cause.startsWith(`${name}.`));
    return isForeign ? `it lives in ${path}, and the event is not that repository's` : undefined;
  }
  // Platforms often name a repository without its owner.
  const isShortName = !event.forge && !event.causes && path.toLowerCase().endsWith(`/${repo}`.toLowerCase());
  if (isShortName || matchesPatterns(hears, String(repo))) return undefined;
  return `it lives in ${path}, which may not hear the events of ${quoted(repo)}`;
}
