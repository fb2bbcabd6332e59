import { NO_DAEMON, scriptOf } from "../hosted/script.ts";
import { cachedPaths } from "../hosted/stage.ts";
import { at, embed, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { USE_IMAGE } from "./orbs.ts";
import { combine, type Scope } from "./scope.ts";

const STEP_COST = 100;
const NO_ARTIFACTS = "files are not kept after a stage";
const NO_WORKSPACE = "stages share no files; join the jobs, or pass the files through a store";
const LEFT_OUT: Record<string, string> = {
  store_artifacts: NO_ARTIFACTS,
  store_test_results: NO_ARTIFACTS,
  persist_to_workspace: NO_WORKSPACE,
  attach_workspace: NO_WORKSPACE,
  setup_remote_docker: NO_DAEMON,
  add_ssh_keys: "store the key as a secret",
};
const WHEN: Record<string, string> = { always: "always()", on_fail: "failure()" };
const VARIABLES: Record<string, string> = {
  CIRCLE_BRANCH: "trigger.branch",
  CIRCLE_TAG: "trigger.tag",
  CIRCLE_SHA1: "trigger.commitSha",
  CIRCLE_BUILD_NUM: "pipeline.sequenceId",
  CIRCLE_BUILD_URL: "pipeline.executionUrl",
  CIRCLE_WORKFLOW_ID: "pipeline.executionId",
  CIRCLE_JOB: "stage.name",
  CIRCLE_PR_NUMBER: "trigger.pullReq",
  CIRCLE_PROJECT_REPONAME: "trigger.repoName",
  CIRCLE_PROJECT_USERNAME: "env.DRONE_REPO_NAMESPACE",
  CIRCLE_REPOSITORY_URL: "trigger.cloneUrl",
  CIRCLE_USERNAME: "trigger.actor",
  CIRCLE_WORKING_DIRECTORY: "env.HARNESS_WORKSPACE",
  CIRCLE_NODE_INDEX: "0",
  CIRCLE_NODE_TOTAL: "1",
};

/** A job as far as its steps have been read. */
export interface JobState {
  container: NativeMap;
  shell: string | undefined;
  /** The job's working directory, which the workspace stands for. */
  folder: string;
  clone: Native;
  steps: Native[];
  /** By key. */
  caches: Map<string, Native>;
  restores: { key: string; from: Written }[];
  hasBashEnv: boolean;
}

/** The name of a step or of a workflow's job, and what stands under it. */
export function named(item: Written): [name: string, given: Written] {
  return item.isMap ? (item.entries()[0] ?? ["", item]) : [item.text() ?? "", item];
}

export function addSteps(written: Written, outer: Scope, job: JobState, condition: boolean | string = true): void {
  const { value: list, scope } = outer.follow(written);
  for (const item of condition === false ? [] : list.items()) {
    if (!scope.spend(item, STEP_COST)) return;
    const [name, given] = named(item);
    if (name === "steps" || scope.follow(item).value !== item) addSteps(given, scope, job, condition);
    else if (name === "when" || name === "unless") {
      const own = combine([scope.logic(given.get("condition"))], "&&", name === "unless");
      addSteps(given.get("steps"), scope, job, combine([condition, own], "&&"));
    } else if (Object.hasOwn(BUILT_IN, name)) BUILT_IN[name]?.(given, scope, job, condition);
    else {
      const command = scope.call("commands", name, given, given);
      const why = Object.hasOwn(LEFT_OUT, name) ? LEFT_OUT[name] : "it has no equivalent";
      if (command) addSteps(command.value.get("steps"), command.scope, job, condition);
      else item.warn(`the step "${name}" is left out: ${why}`);
    }
  }
}

type BuiltIn = (given: Written, scope: Scope, job: JobState, condition: boolean | string) => void;

const relative = (path: string, { folder }: JobState): string =>
  `${path}/`.startsWith(`${folder}/`) ? path.slice(folder.length + 1) || "." : path.replace(/^\.\/(?=.)/, "");

const run: BuiltIn = (given, scope, job, condition) => {
  const ignored = { no_output_timeout: "a step has an hour, unless it is given a timeout" };
  const keys = ["command", "name", "shell", "environment", "working_directory", "background", "when"];
  if (given.isMap) given.checkKeys(keys, { unknown: "warning", ignored });
  const command = given.isMap ? given.needed("command", "a run step") : given;
  const program = scope.text(given.get("shell")) ?? job.shell;
  const isSh = program === undefined ? /alpine|busybox/.test(String(job.container.image)) : !program.includes("bash");
  if (program !== undefined && !/\b(?:ba)?sh\b/.test(program)) {
    command.warn(`the step is left out: there is no shell ${JSON.stringify(program)} here`);
    return;
  }
  const pieces = scope.pieces(command);
  const text = pieces.filter((piece) => typeof piece === "string").join("");
  const start = [
    ...(!isSh && /[^|]\|[^|]/.test(text) && (program?.includes("pipefail") ?? true) ? ["set -o pipefail\n"] : []),
    ...(job.hasBashEnv ? ["[ ! -f ~/.job-env ] || . ~/.job-env\n"] : []),
  ];
  job.hasBashEnv ||= text.includes("BASH_ENV");
  const rest = pieces.map((piece) =>
    typeof piece === "string" ? piece.replace(/\$BASH_ENV\b|\$\{BASH_ENV\}/g, "$$HOME/.job-env") : piece,
  );
  for (const [name] of text.matchAll(/\bCIRCLE_[A-Z_0-9]+|\bcircleci(?:-agent)? (?=tests|step|run)/g)) {
    if (!Object.hasOwn(VARIABLES, name)) command.warn(`there is no ${name.trim()} here`);
  }
  if (/\bpip3? install(?! --user)/.test(text) && !text.includes("venv")) {
    command.warn("what pip installs outlasts the step only with --user, or in a virtual environment");
  }
  const { script, env } = scriptOf(command, [...start, ...rest], isSh ? "sh" : "bash", VARIABLES);
  const folder = relative(scope.text(given.get("working_directory")) || ".", job);
  if (folder.startsWith("~")) given.get("working_directory").ignore("it is outside the job's own");
  const container = { ...job.container, workdir: folder === "." || folder.startsWith("~") ? undefined : folder };
  const isBare = Object.values(container).filter((value) => value !== undefined).length <= 1;
  const when = scope.text(given.get("when")) ?? "";
  const test = combine([Object.hasOwn(WHEN, when) ? (WHEN[when] ?? true) : true, condition], "&&");
  job.steps.push(
    at(given, {
      name: scope.placed(given.get("name")),
      if: typeof test === "string" ? embed(test) : undefined,
      [scope.logic(given.get("background")) === true ? "background" : "run"]: {
        container: isBare && job.container.image !== undefined ? job.container.image : unlessEmpty(container),
        shell: isSh ? undefined : "bash",
        env: unlessEmpty({ ...env, ...scope.env(given.get("environment")) }),
        script: at(command, script.trim() || "true"),
      },
    }),
  );
};

/** The native key has `checksum`, `.Branch` and `.Revision`, and a cache belongs to one platform anyway. */
function keyOf(written: Written, scope: Scope, job: JobState): string {
  return (scope.text(written) ?? "").replace(/(?<!\$)\{\{([^{}]*)\}\}/g, (whole, inside: string) => {
    const field = inside.trim();
    const file = /^checksum +"([^"]+)"$/.exec(field)?.[1];
    if (file) return `{{ checksum "${relative(file, job)}" }}`;
    if (field === ".Branch" || field === ".Revision") return whole;
    if (field === ".Environment.CIRCLE_SHA1") return "{{ .Revision }}";
    if (field === ".BuildNum") return embed("pipeline.sequenceId");
    return field === "arch" ? "arch" : (written.warn(`${whole} is left out of the key`) ?? "");
  });
}

const BUILT_IN: Record<string, BuiltIn> = {
  run,
  deploy: run,
  checkout(given, scope, job) {
    if (given.isMap) given.checkKeys(["path"], { unknown: "warning" });
    const path = relative(scope.text(given.get("path")) ?? ".", job);
    const isInside = !/^[~/]|\.\./.test(path);
    if (!isInside) given.get("path").ignore("it is outside the job's working directory");
    job.clone = isInside && path !== "." ? { path } : undefined;
  },
  save_cache(given, scope, job) {
    given.checkKeys(["key", "paths", "name"], { unknown: "warning" });
    const key = keyOf(given.needed("key", "a cache"), scope, job);
    const written = given.needed("paths", "a cache");
    const path = cachedPaths(
      written,
      written.items().map((each) => relative(scope.text(each) ?? ".", job)),
    );
    if (path.length > 0) job.caches.set(key, at(given, { key, path }));
  },
  restore_cache(given, scope, job) {
    given.checkKeys(["key", "keys", "name"], { unknown: "warning" });
    for (const from of [...given.get("key").items(), ...given.get("keys").items()]) {
      job.restores.push({ key: keyOf(from, scope, job), from });
    }
  },
  [USE_IMAGE](given, scope, job) {
    job.container = { image: scope.text(given) };
  },
};
