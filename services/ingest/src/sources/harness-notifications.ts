import { type Draft, present, readShape } from "@switchyard/events";
import type { Json, JsonObject } from "@switchyard/values";
import { z } from "zod";

export interface NamingRule {
  testWords: string[];
  buildWords: string[];
}

const text = z.string().nullish();
/** A list in pipeline messages; in stage messages a summary, which can be "NA". */
const names = z
  .union([z.string().transform((summary) => summary.split(",")), z.array(z.string().nullable())])
  .nullish()
  .transform((list) => (list ?? []).flatMap((name) => (name?.trim() && name.trim() !== "NA" ? name.trim() : [])));

const notificationSchema = z.object({
  eventData: z.object({
    eventType: z.string(),
    nodeStatus: text,
    planExecutionId: text,
    accountIdentifier: text,
    orgIdentifier: text,
    projectIdentifier: text,
    pipelineIdentifier: text,
    stageIdentifier: text,
    stageName: text,
    stepIdentifier: text,
    stepName: text,
    executionUrl: text,
    errorMessage: text,
    moduleInfo: z.object({ services: names, environments: names }).nullish(),
  }),
});

type Notification = z.infer<typeof notificationSchema>["eventData"];

const DEPLOYMENTS = new Map([
  ["StageStart", "deploy"],
  ["StageFailed", "deploy_failed"],
  ["PipelineFailed", "deploy_failed"],
  ["StageSuccess", "post_deploy"],
  ["PipelineSuccess", "post_deploy"],
]);
const ENDINGS = new Map([
  ["failed", "PipelineFailed"],
  ["succeeded", "PipelineSuccess"],
]);
const MOST_NAMES = 30;

/** Every message of an execution has the same delivery id, so it gives one event of each type however it is told. */
export function notificationDrafts(body: Json, rule: NamingRule): { drafts: Draft[]; kind: string } {
  const data = readShape(notificationSchema, body).eventData;
  const kind = (data.eventType === "PipelineEnd" && ENDINGS.get(data.nodeStatus ?? "")) || data.eventType;
  const deliveryId = data.planExecutionId;
  if (!deliveryId) return { drafts: [], kind };
  const draft = (type: string, own: JsonObject = {}, key = ""): Draft => ({
    type,
    deliveryId,
    key,
    trigger: present({
      executionId: deliveryId,
      executionUrl: data.executionUrl,
      pipeline: data.pipelineIdentifier,
      accountId: data.accountIdentifier,
      orgId: data.orgIdentifier,
      projectId: data.projectIdentifier,
      stage: data.stageIdentifier,
      step: data.stepIdentifier,
      errorMessage: data.errorMessage,
      ...own,
    }),
  });

  const { services = [], environments = [] } = data.moduleInfo ?? {};
  const deployment = DEPLOYMENTS.get(kind);
  const failure = kind === "PipelineFailed" ? "pipeline_failed" : services.length === 0 && failureType(data, rule);
  const drafts = failure ? [draft(failure)] : [];
  if (!deployment) return { drafts, kind };
  for (const service of services.slice(0, MOST_NAMES)) {
    for (const environment of environments.length > 0 ? environments.slice(0, MOST_NAMES) : [undefined]) {
      // Stage messages may hold names where pipeline messages hold the identifiers made from them.
      const key = [service, environment].map((name) => name?.toLowerCase().replace(/[\s_-]/g, "")).join(" ");
      drafts.push(draft(deployment, present({ service, environment }), key));
    }
  }
  return { drafts, kind };
}

/** Harness does not say what kind of step failed, so its name has to, and else its stage's. */
function failureType(data: Notification, { testWords, buildWords }: NamingRule): string | undefined {
  if (data.eventType !== "StepFailed" && data.eventType !== "StageFailed") return undefined;
  for (const parts of [
    [data.stepIdentifier, data.stepName],
    [data.stageIdentifier, data.stageName],
  ]) {
    const words = parts
      .join(" ")
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .split(/[^a-z0-9]+/);
    const has = (wanted: string[]): boolean =>
      words.some((word) => wanted.includes(word) || wanted.includes(word.replace(/\d+$/, "")));
    if (has(testWords)) return "test_failed";
    if (has(buildWords)) return "build_failed";
  }
  return undefined;
}

const alertSchema = z.object({ fields: z.array(z.object({ label: z.string(), value: z.coerce.string() })) });

export function sloDrafts(body: Json, services: Record<string, string>): Draft[] {
  const fields = new Map(readShape(alertSchema, body).fields.map(({ label, value }) => [label, value]));
  const [sloName, sloId] = [fields.get("SLO Name"), fields.get("SLO ID")];
  if (sloName === undefined) return [];
  const trigger = present({
    sloName,
    service: Object.entries(services).find(([slo]) => slo === sloId || slo === sloName)?.[1],
    status: fields.get("SLO Status"),
    url: fields.get("SLO URL"),
    accountId: fields.get("Account ID"),
    orgId: fields.get("Organization ID"),
    projectId: fields.get("Project ID"),
  });
  return [{ type: "slo_breach", trigger }];
}
