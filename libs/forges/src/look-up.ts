import { type Envelope, type Lookup, present } from "@switchyard/events";
import type { JsonObject } from "@switchyard/values";
import { ForgeError } from "./api/forge-error.ts";
import { repoApiFor } from "./connect.ts";
import type { Connector, RepoApi } from "./forge.ts";
import { executionCodebase } from "./harness/execution.ts";

export interface Findings {
  /** Trigger fields to lay over the event's own. */
  facts: JsonObject;
  /** Why something could not be found out. */
  notes: string[];
}

const SUBJECTS: Record<Lookup, string> = {
  pullRequest: "the pull request's head",
  commit: "the head commit",
  files: "the changed files",
  writer: "the commenter's access",
  execution: "the execution's repository",
};

function offered<Call>(call: Call | undefined): Call {
  if (call === undefined) throw new ForgeError("this forge's API does not tell");
  return call;
}

async function changedFiles(api: RepoApi, trigger: JsonObject): Promise<JsonObject> {
  const { pullReq, baseCommitSha, defaultBranch, commitSha } = trigger;
  // A new branch has no commit before it, so it is compared with the default branch.
  const from = String(baseCommitSha ?? defaultBranch ?? "HEAD");
  const files = await (pullReq === undefined
    ? offered(api.rangeFiles)(from, String(commitSha))
    : offered(api.pullRequestFiles)(Number(pullReq)));
  if (!files) throw new ForgeError("the forge cuts the list short");
  const isBareNewBranch = files.length === 0 && pullReq === undefined && baseCommitSha === undefined;
  return isBareNewBranch ? {} : { changedFiles: files };
}

/** Asks what the event's `lookups` name. What cannot be had is noted, and errs towards running and towards distrust. */
export async function lookUp(envelope: Envelope, connector: Connector, signal: AbortSignal): Promise<Findings> {
  const lookups = envelope.lookups ?? [];
  const findings: Findings = { facts: {}, notes: [] };
  let actorWrites = !lookups.includes("writer");
  let opened: RepoApi | undefined;
  const api = (): RepoApi => (opened ??= repoApiFor(envelope, connector, signal));

  const askers: Record<Lookup, (trigger: JsonObject) => Promise<JsonObject>> = {
    pullRequest: ({ pullReq }) => offered(api().pullRequest)(Number(pullReq)),
    async commit({ commitSha, commitMessage }): Promise<JsonObject> {
      if (commitSha === undefined || commitMessage !== undefined) return {};
      const { sha, message } = await offered(api().commit)(String(commitSha));
      return { commitSha: sha, commitMessage: message };
    },
    files: (trigger) => changedFiles(api(), trigger),
    async writer() {
      actorWrites = await offered(api().actorWrites)();
      return {};
    },
    async execution(trigger) {
      const found = await executionCodebase(connector, trigger, signal);
      return present({ repo: trigger.repo ?? found.repo, branch: trigger.branch ?? found.branch });
    },
  };
  for (const lookup of lookups) {
    try {
      Object.assign(findings.facts, await askers[lookup]({ ...envelope.trigger, ...findings.facts }));
    } catch (error) {
      if (!(error instanceof ForgeError)) throw error;
      findings.notes.push(`${SUBJECTS[lookup]} could not be had: ${error.message}`);
    }
  }

  const { pullReq, fork, trusted } = { ...envelope.trigger, ...findings.facts };
  const isOriginKnown = pullReq === undefined || fork !== undefined;
  if (trusted !== undefined && isOriginKnown) findings.facts.trusted = actorWrites && fork !== true;
  return findings;
}
