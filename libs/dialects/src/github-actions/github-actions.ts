import { isJsonObject } from "@switchyard/values";
import type { Dialect } from "../dialect.ts";
import { at, type Native, unlessEmpty, verbatim } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import { nativeData, nativeEnv, type Scope } from "./expressions.ts";
import { translateJob } from "./job.ts";
import { translateTriggers } from "./triggers.ts";

export const githubActions: Dialect = {
  title: "GitHub Actions",
  runs: false,
  paths: /(?:^|\/)\.github\/workflows\/[^/]+\.ya?ml$/i,
  homes: [".github/workflows/"],
  recognises: ({ jobs }) =>
    isJsonObject(jobs) && Object.values(jobs).some((job) => isJsonObject(job) && ("runs-on" in job || "uses" in job)),
  translate({ documents: [workflow, second] }) {
    second?.error("a GitHub Actions file holds one workflow");
    workflow.checkKeys(["name", "on", "env", "defaults", "concurrency", "jobs"], {
      unknown: "warning",
      ignored: { permissions: "no token is made for a run" },
    });
    const jobs = new Map(workflow.needed("jobs", "a workflow").entries());
    const scope: Scope = { inputs: new Map(), jobs: new Set(jobs.keys()), steps: new Set() };
    const on = translateTriggers(workflow.get("on"), scope.inputs);
    const skippable = skippableOf(jobs);
    const stages = [...jobs].map(([id, job]) => [
      id,
      translateJob(job, workflow, scope, (need) => skippable.has(need)),
    ]);
    const [env, concurrency] = [
      nativeEnv(workflow.get("env"), scope),
      translateConcurrency(workflow.get("concurrency"), scope),
    ];
    const inputs = unlessEmpty(Object.fromEntries(scope.inputs));
    const name = verbatim(workflow.get("name"));
    return {
      pipeline: { name, on, concurrency, inputs, env, jobs: at(workflow.get("jobs"), Object.fromEntries(stages)) },
    };
  },
};

function translateConcurrency(written: Written, scope: Scope): Native {
  if (!written.isMap) return nativeData(written, scope) ?? undefined;
  const keys = ["group", "cancel-in-progress"];
  written.checkKeys(keys, { unknown: "warning" });
  return Object.fromEntries(keys.map((key) => [key, nativeData(written.get(key), scope) ?? undefined]));
}

function skippableOf(jobs: Map<string, Written>): Set<string> {
  const waiting = new Map<string | undefined, string[]>();
  for (const [id, job] of jobs) {
    for (const need of job.get("needs").items()) waiting.set(need.text(), [...(waiting.get(need.text()) ?? []), id]);
  }
  const skippable = new Set([...jobs].flatMap(([id, job]) => (job.has("if") ? id : [])));
  for (const id of skippable) for (const later of waiting.get(id) ?? []) skippable.add(later);
  return skippable;
}
