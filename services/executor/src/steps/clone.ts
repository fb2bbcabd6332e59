import { posix } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import type { CloneSpec, StepTask } from "@switchyard/bus";
import { type Step, StepFailure } from "../backends/backend.ts";
import { CLONE_SCRIPT } from "./clone-script.ts";

const CONTROL_CHARACTER = /\p{Cc}/u;
/** Git's rules for a ref's name, and no start that reads as an option or a forced refspec. */
const BAD_REF = /^[-+/.]|^refs\/heads\/-|[ ~^:?*[\\\p{Cc}]|\.\.|@\{|\/[/.]|[/.]$|\.lock$/u;

/** The script step that does a clone. Throws `StepFailure` for text that git could take as anything but a name. */
export function cloneStep(task: StepTask, spec: CloneSpec): Step {
  const { url, origin, login } = addressOf(spec);
  refuseBadNames(spec);
  const flag = (isOn: boolean): string => (isOn ? "1" : "");
  const values = {
    URL: url,
    REF: spec.ref ?? "",
    SHA: spec.sha ?? "",
    MERGE_INTO: spec.mergeInto?.replace(/^refs\/heads\//, "") ?? "",
    // A merge needs the commit that both sides share.
    DEPTH: spec.depth > 0 && !spec.mergeInto ? `--depth=${spec.depth}` : "",
    PATH: folderOf(spec.path ?? ".", task.workspace.path),
    TAGS: spec.tags ? "--tags" : "--no-tags",
    FILTER: spec.filter ?? "",
    SPARSE: spec.sparse?.join("\n") ?? "",
    SUBMODULES: flag(spec.submodules),
    LFS: flag(spec.lfs),
    INSECURE: flag(spec.insecure),
    TRACE: flag(spec.trace),
    // `user` lets the pipeline name a local repository, and never a submodule.
    FILE_POLICY: task.trusted ? "user" : "never",
    ORIGIN: login ? (spec.confined ? url : origin) : "",
  };
  const variables = (source: Record<string, string>, secret: boolean): StepTask["env"] =>
    Object.entries(source).map(([name, value]) => ({ name: `CLONE_${name}`, value, secret }));
  const credentials = login ? variables({ USERNAME: login.username, PASSWORD: login.password }, true) : [];
  return {
    ...task,
    script: { shell: "bash", text: CLONE_SCRIPT },
    // The clone's own `HOME` keeps its git settings out of any other.
    env: [...task.env.filter(({ name }) => name !== "HOME"), ...variables(values, false), ...credentials],
  };
}

/** The values that the log must hide. */
export function cloneSecrets(spec: CloneSpec): string[] {
  const { username, password } = loginInUrl(spec.url) ?? {};
  return [spec.credentials?.password ?? "", password || username || ""];
}

const webUrl = (text: string): URL | undefined =>
  /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;

function loginInUrl(text: string): CloneSpec["credentials"] {
  const url = webUrl(text);
  if (!url?.username && !url?.password) return undefined;
  return { username: percentDecode(url.username), password: percentDecode(url.password) };
}

/** The URL without any login in it, which git would keep in `.git/config`. */
function addressOf(spec: CloneSpec): { url: string; origin: string; login: CloneSpec["credentials"] } {
  if (spec.url === "" || spec.url.startsWith("-") || CONTROL_CHARACTER.test(spec.url)) {
    throw new StepFailure(`cannot clone ${JSON.stringify(spec.url)}: that is not a repository's URL`);
  }
  const parsed = webUrl(spec.url);
  if (!parsed) return { url: spec.url, origin: "", login: undefined };
  const login = spec.credentials ?? loginInUrl(spec.url);
  if (login && CONTROL_CHARACTER.test(login.username + login.password)) {
    throw new StepFailure("cannot clone: the user name or token holds a line break or another control character");
  }
  return { url: parsed.origin + parsed.pathname + parsed.search, origin: parsed.origin, login };
}

function refuseBadNames({ ref, mergeInto, sha }: CloneSpec): void {
  for (const name of [ref, mergeInto]) {
    if (name && BAD_REF.test(name)) throw new StepFailure(`cannot clone: ${JSON.stringify(name)} is not a valid ref`);
  }
  if (sha && !/^[0-9a-f]{4,64}$/i.test(sha)) {
    throw new StepFailure(`cannot clone: ${JSON.stringify(sha)} is not a commit's id`);
  }
}

function folderOf(path: string, workspace: string): string {
  const relative = posix.relative(workspace, posix.resolve(workspace, path));
  if (relative.split("/")[0] === "..") throw new StepFailure(`cannot clone into ${path}: it is outside the workspace`);
  return relative;
}
