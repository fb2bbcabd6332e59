import type { Json, JsonObject } from "@switchyard/values";
import { BUILT_IN_EVENTS, type Catalogue } from "./catalogue/catalogue.ts";
import type { Envelope } from "./envelope.ts";

type Spelling = (trigger: JsonObject, envelope: Envelope) => Json | undefined;

const fromText = (value: Json | undefined, read: (text: string) => string): string | undefined =>
  typeof value === "string" ? read(value) : undefined;

function triggerKind(_trigger: JsonObject, { manual, type }: Envelope): string {
  if (manual) return "Manual";
  return type === "schedule" ? "Scheduled" : "Webhook";
}

const HARNESS_SPELLINGS: Record<string, Spelling> = {
  type: triggerKind,
  prNumber: ({ pullReq }) => pullReq,
  prTitle: ({ pullReq, title }) => (pullReq === undefined ? undefined : title),
  repoUrl: ({ cloneUrl }) => fromText(cloneUrl, (url) => url.replace(/\.git$/, "")),
  repoName: ({ repo }) => fromText(repo, (path) => path.slice(path.lastIndexOf("/") + 1)),
  gitUser: ({ actor }) => actor,
};

const SAME_IN_CODEBASE = ["branch", "tag", "commitSha", "baseCommitSha", "commitMessage", "sourceBranch"]
  .concat("targetBranch", "prNumber", "prTitle", "repoUrl", "gitUser")
  .map((name): [string, Spelling] => [name, (view) => view[name]]);

const CODEBASE: Record<string, Spelling> = {
  ...Object.fromEntries(SAME_IN_CODEBASE),
  shortCommitSha: ({ commitSha }) => fromText(commitSha, (sha) => sha.slice(0, 7)),
  commitRef: ({ ref }) => ref,
};

export const CODEBASE_FIELDS: string[] = Object.keys(CODEBASE);

/** The fields that have a value. */
export function present(fields: Record<string, Json | undefined>): JsonObject {
  let kept: JsonObject = {};
  for (const name of Object.keys(fields)) {
    const value = fields[name];
    if (value == null) continue;
    // Assigning this one would set the prototype.
    if (name === "__proto__") kept = { ...kept, [name]: value };
    else kept[name] = value;
  }
  return kept;
}

const spell = (spellings: Record<string, Spelling>, fields: JsonObject, envelope: Envelope): JsonObject =>
  present(Object.fromEntries(Object.entries(spellings).map(([name, read]) => [name, read(fields, envelope)])));

/** `trigger.*` without `payload` and `header`. */
export function triggerView(envelope: Envelope): JsonObject {
  return { ...spell(HARNESS_SPELLINGS, envelope.trigger, envelope), ...envelope.trigger, event: envelope.type };
}

export const codebaseView = (envelope: Envelope): JsonObject => spell(CODEBASE, triggerView(envelope), envelope);

/** Every `trigger.x` that some event type has. */
export function triggerFieldNames(catalogue: Catalogue = BUILT_IN_EVENTS): string[] {
  const fields = [...catalogue.values()].flatMap((type) => Object.keys(type.fields));
  return [...new Set(["event", "payload", "header", ...fields, ...Object.keys(HARNESS_SPELLINGS)])];
}
