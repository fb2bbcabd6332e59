import { isJsonObject, type Json, type JsonObject } from "@switchyard/values";
import { z } from "zod";
import { BUILT_IN_EVENTS } from "./catalogue/catalogue.ts";
import { checkedDraft, eventTypeNamed } from "./check-fields.ts";
import type { Draft } from "./drafts.ts";
import { readShape } from "./event-error.ts";
import { present } from "./views.ts";

const TYPE = /^dev\.cdevents\.([a-z]+\.[a-z]+)(?:\.|$)/;
const FAILURES = ["failure", "fail", "error"];

const cdEventSchema = z.object({
  context: z.object({
    id: z.string().min(1),
    source: z.string(),
    type: z.string().regex(TYPE, 'expected a type such as "dev.cdevents.service.deployed.0.2.0"'),
  }),
  subject: z.object({ id: z.string(), content: z.custom<JsonObject>(isJsonObject, "expected an object").default({}) }),
  customData: z.unknown().optional(),
});

interface Subject {
  id: string;
  content: JsonObject;
}

interface Meaning {
  type: string;
  onlyFailures?: boolean;
  fields(subject: Subject): Record<string, Json | undefined>;
}

const deployment = (type: string): Meaning => ({
  type,
  fields: ({ id, content: { environment } }) => ({
    service: id,
    environment: isJsonObject(environment) ? environment.id : undefined,
  }),
});

const failure = (type: string): Meaning => ({
  type,
  onlyFailures: true,
  fields: ({ id, content }) => ({
    executionId: id,
    pipeline: content.pipelineName,
    executionUrl: content.uri ?? content.url,
    errorMessage: content.errors ?? content.reason,
  }),
});

const MEANINGS = new Map<string, Meaning>([
  ["pipelinerun.finished", failure("pipeline_failed")],
  ["testsuiterun.finished", failure("test_failed")],
  ["service.deployed", deployment("post_deploy")],
  ["service.upgraded", deployment("post_deploy")],
  ["service.rolledback", deployment("rollback")],
  [
    "repository.created",
    { type: "repo_created", fields: ({ content }) => ({ repoName: content.name, repoNamespace: content.owner }) },
  ],
]);

export function isCdEvent(body: Json): boolean {
  if (!isJsonObject(body) || body.event !== undefined || !isJsonObject(body.context)) return false;
  return typeof body.context.type === "string" && body.context.type.startsWith("dev.cdevents.");
}

/** The platform event that a CDEvent means, if any, and then the `cdevent` itself. */
export function cdEventDrafts(body: Json): Draft[] {
  const { context, subject, customData } = readShape(cdEventSchema, body);
  const action = TYPE.exec(context.type)?.[1] ?? "";
  const custom = isJsonObject(customData) ? customData : {};
  // Harness's templates give every event of one execution the same id.
  const deliveryId = JSON.stringify([context.source, context.id, action]);
  const draft = (type: string, fields: JsonObject): Draft => ({
    ...checkedDraft(eventTypeNamed(BUILT_IN_EVENTS, type), fields),
    deliveryId,
  });
  const itself = draft("cdevent", { ...custom, ...subject.content, action, subject: subject.id });
  const meaning = MEANINGS.get(action);
  const { outcome } = subject.content;
  const failed = typeof outcome === "string" && FAILURES.includes(outcome.toLowerCase());
  if (!meaning || (meaning.onlyFailures && !failed)) return [itself];
  return [draft(meaning.type, { ...present(meaning.fields(subject)), ...custom }), itself];
}
