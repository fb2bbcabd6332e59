import type { CloneSpec } from "@switchyard/bus";
import { type Envelope, present } from "@switchyard/events";
import { EvaluationError, toText } from "@switchyard/expression";
import { gitHostOf, mayHaveCredentials, pullRequestRef } from "@switchyard/forges";
import type { ClonePlan, Resolved } from "@switchyard/pipeline";
import { credentialFor, type RunView } from "./world.ts";

const DEFAULT_DEPTH = 50;
/** A URL, an scp-like address or an absolute path, as opposed to a name such as `acme/app`. */
const ADDRESS = /^(?:[a-z][a-z+]*:\/\/|[\w.-]+@[\w.-]+:|\/)/i;
const REPO_PATH = /^(?!(?:.*\/)?\.+(?:\/|$))[\w.~ -]+(?:\/[\w.~ -]+)*$/;

export interface CloneRules {
  /** For a repository that is named by its path, where the pipeline gives no connector. */
  defaultConnector: string | undefined;
}

type Clone = Resolved<ClonePlan>;
type RenderedClone = { clone: CloneSpec; connector?: Record<string, string> };
type Field = (name: string) => string | undefined;

/** What to fetch from where, and the connector whose credentials that host may have. */
export function renderClone(clone: Clone, view: RunView, rules: CloneRules, opensStage: boolean): RenderedClone {
  const { origin } = view.run;
  if (!origin) return cloneThrough(clone, view, rules);
  const isOwn = (repo: unknown): boolean =>
    [origin.repo, origin.cloneUrl].some((own) => own.toLowerCase() === String(repo).toLowerCase());
  const { repo = origin.repo, connector: named } = clone;
  // Only a stage's own clone runs before any of the repository's code, which could otherwise take the credential.
  const lent = opensStage && isOwn(repo) && named === undefined ? origin.connector : undefined;
  const place = { repo: origin.repo, cloneUrl: origin.cloneUrl };
  const trigger = isOwn(view.event.trigger.repo)
    ? { ...view.event.trigger, ...place }
    : present({ ...place, branch: origin.defaultBranch, commitSha: origin.commit });
  const event = { ...view.event, trigger, forge: view.event.forge ?? "", connector: undefined };
  const lender = lent === undefined ? view : { ...view, run: { ...view.run, origin: undefined } };
  const wanted = { ...clone, repo: isOwn(repo) ? origin.repo : repo, connector: named ?? lent };
  const isNamedByPath = !isOwn(repo) && !ADDRESS.test(repo);
  const defaultConnector = isNamedByPath ? origin.connector : undefined;
  const rendered = cloneThrough(wanted, { ...lender, event }, { defaultConnector });
  return { ...rendered, clone: { ...rendered.clone, confined: lent !== undefined } };
}

function cloneThrough(clone: Clone, view: RunView, rules: CloneRules): RenderedClone {
  const { event } = view;
  const field: Field = (name) => toText(event.trigger[name] ?? null) || undefined;
  const { repo, connector: named, ref: _ref, merge, depth, ...options } = clone;
  if (repo === "") throw new EvaluationError('cannot clone: "repo" is empty, as the event names no repository');
  const isEventsRepo = repo === undefined || [field("repo"), field("cloneUrl")].includes(repo);

  const forgeConnector = cloneConnectorOf(event);
  const connectorName =
    named ?? (isEventsRepo ? forgeConnector : undefined) ?? rules.defaultConnector ?? forgeConnector;
  const stored =
    connectorName === undefined ? undefined : credentialFor(view, "connector", connectorName, { image: "none" });
  const connector = stored && { ...stored.open, ...stored.hidden };
  const host = connector && gitHostOf(connector);
  // Only a forge may say where a repository lives that a connector could also find.
  const mayUseEventsUrl = isEventsRepo && (event.forge !== undefined || host === undefined);
  const url = (mayUseEventsUrl ? field("cloneUrl") : undefined) ?? addressOf(repo ?? field("repo"), host);

  const target = targetOf(clone, isEventsRepo ? field : () => undefined, event.forge || connector?.type);
  const mergeInto = merge && isEventsRepo && field("pullReq") ? field("targetBranch") : undefined;
  return {
    // A merge needs the history back to where the branches part.
    clone: { ...options, ...target, url, mergeInto, depth: depth ?? (mergeInto ? 0 : DEFAULT_DEPTH) },
    connector: connector && mayHaveCredentials(url, connector) ? connector : undefined,
  };
}

/** The connector of a source that is no forge holds a key for some other API. A run's own events pass a forge's on. */
export const cloneConnectorOf = ({ forge, causes, connector }: Envelope): string | undefined =>
  forge || causes ? connector : undefined;

function addressOf(repo: string | undefined, host: string | undefined): string {
  if (repo === undefined)
    throw new EvaluationError('cannot clone: neither the pipeline\'s "repo" nor the event names a repository');
  if (ADDRESS.test(repo)) return repo;
  const shown = JSON.stringify(repo.slice(0, 100));
  if (!REPO_PATH.test(repo))
    throw new EvaluationError(`cannot clone: ${shown} is neither a URL nor a repository's path`);
  if (host === undefined) {
    throw new EvaluationError(
      `cannot clone ${shown}: give its URL, or a "connector" with a url, or set clone.connector in the server's configuration`,
    );
  }
  return `${host.replace(/\/$/, "")}/${encodeURI(repo)}${repo.endsWith(".git") ? "" : ".git"}`;
}

/** The pipeline's own ref, else the event's. A branch that the event is about is held at the event's commit. */
function targetOf({ ref: wanted }: Clone, field: Field, forge: string | undefined): Pick<CloneSpec, "ref" | "sha"> {
  const named = (prefix: string, name: string | undefined): string | undefined =>
    name && (name.startsWith("refs/") ? name : prefix + name);
  const own = {
    ref: field("ref") ?? named("refs/tags/", field("tag")) ?? named("refs/heads/", field("branch")),
    sha: field("commitSha"),
  };
  const [name, sha] = [wanted?.name || undefined, wanted?.sha || undefined];
  if (name === undefined) return sha === undefined ? (field("deleted") === "true" ? {} : own) : { sha };
  if (wanted?.type === "commit" || (!wanted?.type && /^[0-9a-f]{40}$/.test(name))) return { sha: name };

  const isPullRequest = wanted?.type === "pull-request";
  const isEventsOwn = isPullRequest
    ? name === field("pullReq") && field("ref") !== undefined
    : [own.ref, wanted?.type === "tag" ? field("tag") : field("branch")].includes(name);
  if (isEventsOwn) return { ref: own.ref, sha: sha ?? own.sha };
  if (!isPullRequest)
    return { ref: named(wanted?.type === "tag" ? "refs/tags/" : wanted?.type ? "refs/heads/" : "", name), sha };
  if (!/^\d+$/.test(name) && !name.startsWith("refs/"))
    throw new EvaluationError("cannot clone: a pull request is named by its number");
  return { ref: name.startsWith("refs/") ? name : pullRequestRef(forge, name), sha };
}
