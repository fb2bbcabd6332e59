import { triggerView } from "@switchyard/events";
import { toText } from "@switchyard/expression";
import type { BuiltInVariable } from "@switchyard/pipeline";
import { runUrl } from "@switchyard/service";
import { type Place, stageOf } from "../machine/place.ts";
import type { RunView } from "./world.ts";

/** Harness has accounts, organisations and projects; Switchyard has one of each. */
export const ONLY_SCOPE = "default";

export const runLink = ({ publicUrl, run }: RunView): string | undefined => runUrl(publicUrl, run.id);

/** The variables that Harness and Drone give every step. One without a value is not set. */
export function builtInVariables(view: RunView, place: Place): Record<BuiltInVariable, string | undefined> {
  const { run, event, publicUrl } = view;
  const trigger = triggerView(event);
  const field = (name: string): string | undefined => toText(trigger[name] ?? null) || undefined;
  const stage = stageOf(place);
  const repo = field("repo");
  const system = publicUrl === undefined ? undefined : new URL(publicUrl);
  const forge = event.forge && event.forge.charAt(0).toUpperCase() + event.forge.slice(1);
  return {
    CI: "true",
    DRONE: "true",
    HARNESS_ACCOUNT_ID: ONLY_SCOPE,
    HARNESS_ORG_ID: ONLY_SCOPE,
    HARNESS_PROJECT_ID: ONLY_SCOPE,
    HARNESS_PIPELINE_ID: run.pipeline,
    HARNESS_EXECUTION_ID: run.id,
    HARNESS_BUILD_ID: String(run.number),
    HARNESS_STAGE_ID: stage && identifierOf(stage),
    HARNESS_STEP_ID: identifierOf(place),
    HARNESS_WORKSPACE: stage?.node.workspace?.path,
    DRONE_WORKSPACE: stage?.node.workspace?.path,
    DRONE_BUILD_NUMBER: String(run.number),
    DRONE_BUILD_EVENT: event.type === "push" && field("tag") ? "tag" : event.type,
    DRONE_BUILD_LINK: runLink(view),
    DRONE_STAGE_NAME: stage?.node.name,
    DRONE_STEP_NAME: place.node.name,
    DRONE_REPO: repo,
    DRONE_REPO_NAME: repo?.split("/").at(-1),
    DRONE_REPO_NAMESPACE: repo?.split("/").slice(0, -1).join("/"),
    DRONE_REPO_LINK: field("repoUrl"),
    DRONE_REPO_SCM: event.forge === "harness-code" ? "Git" : forge,
    DRONE_GIT_HTTP_URL: field("cloneUrl"),
    DRONE_COMMIT_SHA: field("commitSha"),
    DRONE_COMMIT_REF: field("ref"),
    DRONE_BRANCH: field("targetBranch") ?? field("branch"),
    DRONE_SOURCE_BRANCH: field("sourceBranch") ?? field("branch"),
    DRONE_TARGET_BRANCH: field("targetBranch") ?? field("branch"),
    DRONE_PULL_REQUEST: field("pullReq"),
    DRONE_TAG: field("tag"),
    DRONE_SYSTEM_PROTO: system?.protocol.slice(0, -1),
    DRONE_SYSTEM_HOST: system?.host,
    SWITCHYARD_EVENT_ID: event.id,
    SWITCHYARD_ATTEMPT: String(place.node.attempt),
  };
}

export const identifierOf = ({ plan, node }: Place): string => plan.ids[0] ?? node.name;
