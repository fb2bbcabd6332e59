import type { Decision, Origin, Repository, RepositoryDecision } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { ForgeError, type NamedRef } from "@switchyard/forges";
import { type EntryVerdict, type Explanation, explainMatch, storedTriggers } from "@switchyard/triggers";
import { type JsonObject, runIdFor } from "@switchyard/values";
import { discover } from "./discover.ts";
import { brokenPipeline, type FoundPipeline, nameWithin } from "./found.ts";
import { loadPipelines } from "./pipelines.ts";
import type { Reader } from "./reader.ts";
import { type Choice, selectConfigs } from "./select.ts";
import type { Context } from "./session.ts";
import { monorepoOf } from "./settings.ts";

/** A broken file fails a run for the events that a commit status is sent for. */
const BROKEN_FILE_TRIGGERS = storedTriggers('["push", "pull_request", "merge_group"]');
const MOST_NAMED = 200;
const MOST_ENTRIES = 20;

type Verdict = RepositoryDecision["verdicts"][number];

export interface CommitDecision {
  /** Trigger fields that the reading added. */
  facts: JsonObject;
  matches: Decision["matches"];
  repository: RepositoryDecision;
}

export interface Occasion {
  repository: Repository;
  event: Envelope;
  /** Whether a pipeline that is not this repository's is stored under the name. */
  isTaken(name: string): Promise<boolean> | boolean;
}

export function originOf(repository: Repository, file: string, commit: string | undefined): Origin {
  const { path: repo, defaultBranch, cloneUrl, connector, privileged } = repository;
  return { repo, file, commit, defaultBranch, cloneUrl, connector, privileged };
}

/** Which of the repository's pipelines an event starts, by the files at its commit. Throws `ForgeError`. */
export async function decideAtCommit(context: Context, reader: Reader, occasion: Occasion): Promise<CommitDecision> {
  const { repository, event } = occasion;
  const { commit, isOwn } = await commitOf(reader, occasion);
  const facts: JsonObject = isOwn && event.trigger.commitSha === undefined ? { commitSha: commit } : {};
  if (event.trigger.defaultBranch === undefined) facts.defaultBranch = repository.defaultBranch;
  const changed = await changedFiles(reader, { ...event, trigger: { ...event.trigger, ...facts } }, repository);
  // To `paths`, a new branch without commits of its own is one whose files are not known.
  const isBareBranch = changed?.length === 0 && (event.trigger.pullReq ?? event.trigger.baseCommitSha) === undefined;
  if (changed && event.trigger.changedFiles === undefined && !isBareBranch) facts.changedFiles = changed;

  const monorepo = monorepoOf(repository, context.settings);
  const configs = await discover(reader, commit, monorepo);
  const everyOne = (config: Choice["config"]): Choice => ({ config, isSelected: true, reason: "" });
  const all = Array.isArray(configs) ? configs : [];
  const choices = monorepo ? selectConfigs(all, changed, monorepo) : all.map(everyOne);
  const selected = choices.filter(({ isSelected }) => isSelected);
  const pipelines = Array.isArray(configs)
    ? await loadPipelines(context, reader, { ...occasion, commit, configs: selected.map(({ config }) => config) })
    : [brokenPipeline(repository, "", configs)];

  const place = `${commit.slice(0, 7)}${isOwn ? "" : " of the base branch"}`;
  const verdicts = configVerdicts(repository, choices, place, pipelines.length);
  const matches: Decision["matches"] = [];
  const entries: [string, EntryVerdict[]][] = [];
  const subject = { ...event, trigger: { ...event.trigger, ...facts } };
  const reasons = new Map(selected.map(({ config, reason }) => [config.folder, reason]));
  for (const pipeline of pipelines) {
    const { name, file, folder, content, fault } = pipeline;
    const { matched, reason, entries: heard } = judged(pipeline, subject);
    if (!fault && entries.length < MOST_NAMED) entries.push([name, heard.slice(0, MOST_ENTRIES)]);
    if (!matched) {
      verdicts.push({ pipeline: name, file, outcome: fault ? "error" : "skipped", reason: fault ?? reason });
      continue;
    }
    const copy = content && (await context.bus.repositories.keepCopy(content));
    matches.push({
      pipeline: name,
      revision: 0,
      runId: runIdFor(event.id, name),
      reason: fault ?? [`${file} at ${place}`, reasons.get(folder), reason].filter(Boolean).join("; "),
      origin: { ...originOf(repository, file, commit), copy, fault },
    });
  }
  return {
    facts,
    matches,
    repository: { name: repository.name, commit, verdicts, entries: Object.fromEntries(entries) },
  };
}

function judged({ name, triggers = [], fault }: FoundPipeline, event: Envelope): Explanation {
  return explainMatch(name, fault ? BROKEN_FILE_TRIGGERS : triggers, event);
}

function configVerdicts(repository: Repository, choices: Choice[], place: string, found: number): Verdict[] {
  const skipped = (folder: string, file: string | undefined, reason: string): Verdict => ({
    pipeline: nameWithin(repository, folder),
    file,
    outcome: "skipped",
    reason,
  });
  if (choices.length + found === 0) return [skipped("", undefined, `the repository has no pipeline file at ${place}`)];
  const passedOver = choices.flatMap(({ config: { folder, path, shadows }, isSelected, reason }) =>
    isSelected
      ? shadows.map((shadow) =>
          skipped(shadow.replace(/(^|\/)\./g, "$1"), shadow, `${shadow} is not read, as ${path} comes before it`),
        )
      : skipped(folder, path, `${path} is not selected: ${reason}`),
  );
  return passedOver.slice(0, MOST_NAMED);
}

/** A stranger chooses neither the files nor, by an old merge base, which of their versions counts. */
async function commitOf(reader: Reader, { repository, event }: Occasion): Promise<{ commit: string; isOwn: boolean }> {
  const { trusted, fork, commitSha, tag, branch, targetBranch, draft } = event.trigger;
  const isTrusted = trusted !== false && fork !== true;
  if (isTrusted && commitSha !== undefined) {
    if (/^[0-9a-f]{7,64}$/.test(String(commitSha))) return { commit: String(commitSha), isOwn: true };
    throw new ForgeError(`${JSON.stringify(String(commitSha).slice(0, 70))} is not a commit's id`);
  }
  // The tag of a draft release need not exist yet.
  const name = tag === undefined ? branch : draft === true ? undefined : tag;
  const isOwn = isTrusted && name !== undefined;
  const ref: NamedRef = isOwn
    ? { kind: tag === undefined ? "branch" : "tag", name: String(name) }
    : { kind: "branch", name: String(targetBranch ?? repository.defaultBranch) };
  return { commit: await reader.resolve(ref), isOwn };
}

async function changedFiles(
  reader: Reader,
  { type, trigger }: Envelope,
  { defaultBranch }: Repository,
): Promise<string[] | undefined> {
  if (trigger.tag !== undefined) return undefined;
  if (Array.isArray(trigger.changedFiles)) return trigger.changedFiles.map(String);
  const isFirstPush = trigger.branch === defaultBranch && (trigger.pullReq ?? trigger.baseCommitSha) === undefined;
  const hasFiles =
    !isFirstPush && (type === "push" || trigger.pullReq !== undefined || trigger.targetBranch !== undefined);
  return hasFiles ? reader.changedFiles(trigger, defaultBranch) : undefined;
}
