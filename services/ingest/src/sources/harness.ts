import { cdEventDrafts, type Draft, isCdEvent, parseBody, postedDrafts, present } from "@switchyard/events";
import { type Ignored, type RequestHeaders, repoPathOf } from "@switchyard/forges";
import { oneOrMany } from "@switchyard/service";
import { isJsonObject } from "@switchyard/values";
import { z } from "zod";
import { notificationDrafts, sloDrafts } from "./harness-notifications.ts";
import {
  hashOf,
  headerNameSchema,
  nameSchema,
  type Source,
  type SourceContext,
  secretsSchema,
  textOf,
} from "./source.ts";
import { hasToken } from "./token.ts";

const FAILURES = ["pipeline_failed", "build_failed", "test_failed"];
const words = oneOrMany(z.string().toLowerCase());

export const harnessSourceSchema = z.strictObject({
  type: z.literal("harness"),
  secret: secretsSchema,
  header: headerNameSchema.optional(),
  connector: nameSchema.optional(),
  /** By `pipeline` or `org/project/pipeline`. */
  pipelines: z
    .record(z.string(), z.strictObject({ repo: z.string().optional(), branch: z.string().optional() }))
    .default({}),
  /** The service of each objective, by its id or name. */
  slos: z.record(z.string(), z.string()).default({}),
  testWords: words.default(["test", "tests", "testing", "e2e", "unittest", "unittests", "pytest", "jest", "junit"]),
  buildWords: words.default(["build", "builds", "compile", "package"]),
});

/** Harness writes an expression that it cannot resolve as nothing, as "null", or as it stands. */
const resolved = (value: string | undefined): string | undefined =>
  !value || value === "null" || value.includes("<+") ? undefined : value;

export function harnessSource(
  config: z.infer<typeof harnessSourceSchema>,
  { catalogue, maxDepth }: SourceContext,
): Source {
  const codebases = new Map(Object.entries(config.pipelines));

  function draftsOf(text: string, headers: RequestHeaders): Draft[] | Ignored {
    const body = parseBody(text, maxDepth);
    const orIgnored = (drafts: Draft[], kind: string): Draft[] | Ignored =>
      drafts.length > 0 ? drafts : { ignored: `no event is made from this ${kind.slice(0, 100)}` };
    if (isCdEvent(body)) {
      const meant = cdEventDrafts(body).filter(({ type }) => type !== "cdevent");
      // With the execution as its id, it is the same event as the native message's.
      const sameAsNative = (draft: Draft): Draft => ({
        ...draft,
        deliveryId: draft.trigger.executionId?.toString() ?? draft.deliveryId,
      });
      return orIgnored(
        meant.map((draft) => (FAILURES.includes(draft.type) ? sameAsNative(draft) : draft)),
        "CDEvent",
      );
    }
    if (isJsonObject(body) && body.eventData !== undefined) {
      const { drafts, kind } = notificationDrafts(body, config);
      return orIgnored(drafts, `${kind} message`);
    }
    if (isJsonObject(body) && body.event === undefined && Array.isArray(body.fields)) {
      return orIgnored(sloDrafts(body, config.slos), "alert");
    }
    return postedDrafts({ text, headers, catalogue, maxDepth });
  }

  function filledIn(draft: Draft, headers: RequestHeaders): Draft {
    if (draft.type === "slo_breach") {
      return {
        ...draft,
        trigger: { ...draft.trigger, ...present({ service: resolved(headers["x-switchyard-service"]) }) },
      };
    }
    if (!FAILURES.includes(draft.type)) return draft;
    const { orgId, projectId, pipeline, executionId } = draft.trigger;
    const mapped = codebases.get(`${orgId}/${projectId}/${pipeline}`) ?? codebases.get(String(pipeline));
    const known = (field: "repo" | "branch"): string | undefined =>
      resolved(draft.trigger[field]?.toString()) ?? resolved(headers[`x-switchyard-${field}`]) ?? mapped?.[field];
    const [repo, branch] = [known("repo"), known("branch")];
    const mustAsk = config.connector !== undefined && executionId !== undefined && !(repo && branch);
    const trigger = present({ ...draft.trigger, repo: repo && repoPathOf(repo), branch });
    return { ...draft, trigger, ...(mustAsk && { lookups: ["execution"] }) };
  }

  return {
    connector: config.connector,
    secrets: config.secret,
    credentialHeader: config.header,
    isAuthentic: (request, secret) => hasToken(request, secret, config.header),
    async read(body, headers) {
      const payload = textOf(body);
      const drafts = draftsOf(payload, headers);
      if (!Array.isArray(drafts)) return drafts;
      const deliveryId = headers["idempotency-key"] || hashOf(body);
      return { deliveryId, payload, drafts: drafts.map((draft) => filledIn(draft, headers)) };
    },
  };
}
