import type { Shell } from "@switchyard/expression";
import { type Piece, scriptOf } from "../hosted/script.ts";
import { at, embed, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { ACTIONS, type JobState } from "./actions.ts";
import {
  conditionOf,
  nativeData,
  nativeEnv,
  nativeText,
  piecesOf,
  placedText,
  type Scope,
  VARIABLES,
} from "./expressions.ts";

const STEP_KEYS = "id name if uses with run shell working-directory env timeout-minutes continue-on-error".split(" ");
const SHELLS: Shell[] = ["bash", "sh", "python"];
const FILE_VARIABLE = /\$(?:GITHUB_(OUTPUT|ENV|PATH|STEP_SUMMARY)\b|\{GITHUB_(OUTPUT|ENV|PATH|STEP_SUMMARY)\})/g;

/** Where each of the runner's files is here, and how later steps take in what was written to it. */
const FILES: Record<string, { path: string; prelude?: string }> = {
  OUTPUT: { path: "$HARNESS_OUTPUT_FILE" },
  STEP_SUMMARY: { path: "/dev/stdout" },
  ENV: {
    path: "$HOME/.job-env",
    prelude: '[ ! -f ~/.job-env ] || while IFS= read -r line; do export "$line"; done < ~/.job-env',
  },
  PATH: {
    path: "$HOME/.job-path",
    prelude: '[ ! -f ~/.job-path ] || while IFS= read -r line; do PATH="$line:$PATH"; done < ~/.job-path',
  },
};

/** The `defaults.run` of the job and of the workflow, and the shell without any. */
export interface Defaults {
  runs: Written[];
  shell: Shell;
}

/** The keys that jobs and steps share. */
export function controlsOf(written: Written, scope: Scope): NativeMap {
  const [minutes, lenient] = [written.get("timeout-minutes"), written.get("continue-on-error")];
  const isPlain = /^[1-9]\d*$/.test(minutes.text() ?? "");
  if (!isPlain) minutes.ignore("it must be a whole number");
  const isFlag = /^(?:true|false)$/.test(lenient.text() ?? "");
  if (!isFlag) lenient.ignore("it must be true or false");
  return {
    timeout: at(minutes, isPlain ? `${minutes.text()}m` : undefined),
    "on-failure": isFlag && lenient.flag() ? { errors: "all", action: "ignore" } : undefined,
    env: nativeEnv(written.get("env"), scope),
  };
}

export const nativeCondition = (from: Written, condition: string | undefined): Native =>
  at(from, condition === undefined ? undefined : embed(condition));

export function addStep(step: Written, job: JobState, defaults: Defaults): void {
  step.checkKeys(STEP_KEYS, { unknown: "warning" });
  const work = step.has("uses") ? translateUse(step, job) : translateRun(step, job, defaults);
  if (!work) return;
  const id = step.get("id").text();
  const head = {
    id: at(step.get("id"), id),
    name: placedText(step.get("name"), job.scope),
    if: nativeCondition(step.get("if"), conditionOf(step.get("if"), job.scope)),
  };
  job.steps.push(at(step, { ...head, ...controlsOf(step, job.scope), ...work }));
  if (id !== undefined && !step.has("uses")) job.scope.steps.add(id);
}

function translateUse(step: Written, job: JobState): NativeMap | undefined {
  const [uses, given] = [step.get("uses"), step.get("with")];
  const text = uses.text() ?? "";
  if (text.startsWith("docker://")) {
    const { args, entrypoint, ...inputs } = Object.fromEntries(given.entries());
    const env = Object.entries(inputs).map(([name, value]) => [
      `INPUT_${name.toUpperCase()}`,
      nativeData(value, job.scope),
    ]);
    const words = args && nativeText(args, job.scope)?.match(/(?:\$\{\{.*?\}\}|"[^"]*"|\S)+/g);
    const container = {
      image: at(uses, text.slice("docker://".length)),
      entrypoint: entrypoint && placedText(entrypoint, job.scope),
      args: words?.map((word) => word.replace(/^"(.*)"$/s, "$1")),
    };
    return { run: { container, env: unlessEmpty(Object.fromEntries(env)) } };
  }
  const name = text.split("@")[0]?.toLowerCase() ?? "";
  const action = Object.hasOwn(ACTIONS, name) ? ACTIONS[name] : undefined;
  if (!action) return uses.warn(`the step is left out: the action ${text.split("@")[0]} has no equivalent`);
  const work = action(given, job, step);
  if (!work)
    for (const key of ["if", "env", "continue-on-error", "timeout-minutes"])
      step.get(key).ignore("the action became a setting of its job");
  return work;
}

function translateRun(step: Written, job: JobState, defaults: Defaults): NativeMap | undefined {
  const run = step.needed("run", 'a step without "uses"');
  const setting = (key: string): Written =>
    [step, ...defaults.runs].find((each) => each.has(key))?.get(key) ?? step.get(key);
  const named = setting("shell").text();
  const shell = named === undefined ? defaults.shell : SHELLS.find((each) => named.split(" ")[0] === each);
  if (!shell) return run.warn(`the step is left out: there is no shell ${JSON.stringify(named)} here`);
  if (named?.includes(" ")) setting("shell").warn("the shell's options are left out");

  const start = shell === "python" ? [] : [...(named === "bash" ? ["set -o pipefail"] : []), ...job.preludes];
  const text = (run.text() ?? "").replace(FILE_VARIABLE, (whole, bare, braced) => {
    const file = FILES[bare ?? braced];
    if (file?.prelude) job.preludes.add(file.prelude);
    return file?.path ?? whole;
  });
  warnOfRunnerFeatures(run, text);
  const pieces: Piece[] = [...start.map((line) => `${line}\n`), ...piecesOf(run, job.scope, text)];
  const { script, env } = scriptOf(run, pieces, shell, VARIABLES);
  const workdir = placedText(setting("working-directory"), job.scope);
  const { image } = job;
  const isMap = typeof image === "object" && image !== null && "image" in image;
  const container = workdir ? { ...(isMap ? image : { image }), workdir } : image;
  return {
    run: { container, shell: shell === "sh" ? undefined : shell, env: unlessEmpty(env), script: at(run, script) },
  };
}

function warnOfRunnerFeatures(run: Written, script: string): void {
  if (/\w<<\S+.{0,200}>> *"?\$(?:HARNESS_OUTPUT_FILE|HOME\/\.job-env)/.test(script))
    run.warn("an output or variable has one line here");
  if (/::(?:set-output|add-mask|set-env|add-path)\b/.test(script)) run.warn("workflow commands are only printed here");
  for (const [name] of script.matchAll(/\b(?:GITHUB|RUNNER)_[A-Z_]+/g)) {
    if (!Object.hasOwn(VARIABLES, name) && name !== "GITHUB_TOKEN") run.warn(`the variable ${name} is not set here`);
  }
}
