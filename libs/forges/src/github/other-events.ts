import { readShape } from "@switchyard/events";
import type { Json } from "@switchyard/values";
import { z } from "zod";
import { type Fields, maybeText } from "../shapes.ts";

type Reader = (body: Json) => { fields: Fields };

const reader =
  <Shape extends z.ZodRawShape>(shape: Shape, fields: (payload: z.infer<z.ZodObject<Shape>>) => Fields): Reader =>
  (body) => ({ fields: fields(readShape(z.object(shape), body)) });

const check = z
  .object({ head_sha: maybeText, conclusion: maybeText })
  .transform(({ head_sha: commitSha, conclusion }) => ({ commitSha, conclusion }));
const deployment = z
  .object({ sha: maybeText, environment: maybeText })
  .transform(({ sha: commitSha, environment }) => ({ commitSha, environment }));
const mergeGroup = z.object({ head_sha: z.string(), head_ref: z.string(), base_ref: z.string() });
const workflowRun = z.object({
  name: maybeText,
  conclusion: maybeText,
  head_branch: maybeText,
  head_sha: maybeText,
  html_url: maybeText,
  head_repository: z.object({ full_name: maybeText }).nullish(),
});
const repository = z.object({ full_name: z.string() });
const branchOf = (ref: string): string => ref.replace(/^refs\/heads\//, "");

const WITH_COMMON_FIELDS_ONLY = `branch_protection_rule discussion fork label member milestone page_build project
  project_card project_column public registry_package repository_dispatch watch`.split(/\s+/);

export const OTHER_EVENTS: Record<string, Reader> = {
  ...Object.fromEntries(WITH_COMMON_FIELDS_ONLY.map((name) => [name, () => ({ fields: {} })])),
  check_run: reader({ check_run: check }, ({ check_run: fields }) => fields),
  check_suite: reader({ check_suite: check }, ({ check_suite: fields }) => fields),
  deployment: reader({ deployment }, ({ deployment: fields }) => fields),
  deployment_status: reader({ deployment, deployment_status: z.object({ state: maybeText }) }, (payload) => ({
    ...payload.deployment,
    conclusion: payload.deployment_status.state,
  })),
  status: reader({ sha: maybeText, state: maybeText }, ({ sha, state }) => ({ commitSha: sha, conclusion: state })),
  merge_group: reader({ merge_group: mergeGroup }, ({ merge_group: group }) => ({
    ref: group.head_ref,
    branch: branchOf(group.head_ref),
    targetBranch: branchOf(group.base_ref),
    commitSha: group.head_sha,
  })),
  workflow_run: reader({ workflow_run: workflowRun, repository }, ({ workflow_run: run, repository }) => ({
    pipeline: run.name,
    conclusion: run.conclusion,
    branch: run.head_branch,
    commitSha: run.head_sha,
    url: run.html_url,
    fork: run.head_repository?.full_name !== repository.full_name,
  })),
  repository: reader({ repository }, ({ repository: { full_name: path } }) => ({
    repoName: path.slice(path.lastIndexOf("/") + 1),
    repoNamespace: path.slice(0, path.lastIndexOf("/")),
  })),
};
