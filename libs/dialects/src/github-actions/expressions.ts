import { type Piece, textOf } from "../hosted/script.ts";
import { at, type Native, type NativeMap, quote, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";

const EXPRESSION = /\$\{\{((?:'[^']{0,2000}'|[^'}]){0,2000})\}\}/g;
const TOKEN = /'((?:[^']|'')*)'|(?<![\w.])([A-Za-z_][\w-]*(?:\.[\w-]+)*)(\s*\()?/g;
const FUNCTIONS = `contains startsWith endsWith format join toJSON fromJSON hashFiles success failure always
  cancelled`.split(/\s+/);

/** What each name of the `github` context is natively. */
const GITHUB: Record<string, string> = {
  actor: "trigger.actor",
  triggering_actor: "trigger.actor",
  base_ref: "trigger.targetBranch",
  head_ref: "trigger.sourceBranch",
  event_name: "trigger.event",
  job: "stage.identifier",
  ref: "trigger.ref",
  ref_name: "(trigger.tag || trigger.branch)",
  ref_type: "(trigger.tag ? 'tag' : 'branch')",
  repository: "trigger.repo",
  repository_owner: "env.DRONE_REPO_NAMESPACE",
  run_attempt: "env.SWITCHYARD_ATTEMPT",
  run_id: "pipeline.executionId",
  run_number: "pipeline.sequenceId",
  sha: "trigger.commitSha",
  workflow: "pipeline.name",
  workspace: "env.HARNESS_WORKSPACE",
};
const FIELDS: Record<string, string> = {
  ...Object.fromEntries(Object.entries(GITHUB).map(([name, native]) => [`github.${name}`, native])),
  "github.event.number": "trigger.pullReq",
  "github.event.pull_request.number": "trigger.pullReq",
  "github.event.pull_request.head.sha": "trigger.commitSha",
  "github.event.pull_request.title": "trigger.title",
  "github.event.head_commit.message": "trigger.commitMessage",
  "github.event.repository.default_branch": "trigger.defaultBranch",
  "runner.os": "'Linux'",
  "runner.temp": "'/tmp'",
  "strategy.job-index": "strategy.iteration",
  "strategy.job-total": "strategy.iterations",
};

export const VARIABLES: Record<string, string> = {
  ...Object.fromEntries(Object.entries(GITHUB).map(([name, native]) => [`GITHUB_${name.toUpperCase()}`, native])),
  RUNNER_OS: "'Linux'",
  RUNNER_TEMP: "'/tmp'",
};

/** What an expression can name at its place. */
export interface Scope {
  /** Shared by the whole workflow. A configuration variable that is read becomes one. */
  inputs: Map<string, Native>;
  jobs: Set<string>;
  steps: Set<string>;
  matrix?: Written;
  isInJob?: boolean;
  isCacheKey?: boolean;
}

export function piecesOf(from: Written, scope: Scope, text = from.text() ?? ""): Piece[] {
  return text.split(EXPRESSION).map((part, index): Piece => {
    if (index % 2 === 0) return part;
    const expression = translate(from, part.trim(), scope);
    if (expression === "null") return "";
    const plain = /^'([^'\\]*)'$/.exec(expression)?.[1];
    const isWrittenMatrix =
      /^matrix\.[\w.-]+$/.test(expression) && !JSON.stringify(scope.matrix?.value).includes("${{");
    return plain ?? { expression, fixed: isWrittenMatrix };
  });
}

export const nativeText = (from: Written, scope: Scope): string | undefined =>
  from.text() === undefined ? undefined : textOf(piecesOf(from, scope));

export const placedText = (from: Written, scope: Scope): Native => at(from, nativeText(from, scope));

/** Any value, with the expressions in its texts translated. */
export function nativeData(from: Written, scope: Scope): Native {
  if (from.isList) return from.items().map((item) => nativeData(item, scope));
  if (from.isMap) return Object.fromEntries(from.entries().map(([key, value]) => [key, nativeData(value, scope)]));
  const { value } = from;
  return typeof value === "boolean" || typeof value === "number" ? value : (placedText(from, scope) ?? null);
}

export function nativeEnv(from: Written, scope: Scope): NativeMap | undefined {
  if (typeof from.value === "string") return from.ignore("a whole map cannot come from an expression") ?? undefined;
  return unlessEmpty(Object.fromEntries(from.entries().map(([name, value]) => [name, nativeData(value, scope) ?? ""])));
}

/** An `if`, without its delimiters. */
export function conditionOf(from: Written, scope: Scope): string | undefined {
  const text = from.text()?.trim();
  if (!text) return undefined;
  const parts = text.split(EXPRESSION);
  const isWhole = parts.length === 3 && parts[0] === "" && parts[2] === "";
  const bare = isWhole ? (parts[1] ?? "") : parts.map((part, index) => (index % 2 ? `(${part})` : part)).join("");
  return translate(from, bare.trim(), scope);
}

function translate(from: Written, expression: string, scope: Scope): string {
  const lacking = (what: string): string => from.warn(`${what} has no equivalent here, so it is empty`) ?? "null";
  const hashless = scope.isCacheKey
    ? expression
    : expression.replace(/\bhashFiles\((?:'[^']*'|[^')])*\)/gi, () => lacking("hashFiles outside a cache's key"));
  return hashless.replace(/\s*\n\s*/g, " ").replace(TOKEN, (token, text?: string, path = "", call?: string) => {
    if (text !== undefined) return quote(text.replaceAll("''", "'"));
    if (call) return `${FUNCTIONS.find((name) => name.toLowerCase() === path.toLowerCase()) ?? path}(`;
    return /^(?:true|false|null)$/i.test(token) ? token.toLowerCase() : (pathOf(from, path, scope) ?? lacking(path));
  });
}

function pathOf(from: Written, written: string, scope: Scope): string | undefined {
  const path = written.replace(/^github\.event\.inputs\b/, "inputs");
  const [root, name] = path.split(".");
  if ((root === "strategy" && !scope.matrix) || (path === "github.job" && !scope.isInJob)) return undefined;
  if (Object.hasOwn(FIELDS, path)) return FIELDS[path];
  if (root === "github" && name === "event") return path.replace("github.event", "trigger.payload");
  if (path === "secrets.GITHUB_TOKEN" || path === "github.token") {
    from.warn("no token is made for a run; store one as the secret GITHUB_TOKEN");
    return "secrets.GITHUB_TOKEN";
  }
  if (root === "vars" && name !== undefined) {
    from.warn(`${path} is the input ${name} here; give that its default`);
    if (!scope.inputs.has(name)) scope.inputs.set(name, { type: "string" });
    return `inputs.${name}`;
  }
  const known: Record<string, boolean> = {
    env: true,
    secrets: true,
    matrix: scope.matrix !== undefined,
    inputs: name === undefined || scope.inputs.has(name),
    steps: name === undefined || scope.steps.has(name),
    needs: name !== undefined && scope.jobs.has(name),
  };
  return root !== undefined && known[root] === true ? path : undefined;
}
