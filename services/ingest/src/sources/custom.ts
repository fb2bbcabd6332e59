import { randomUUID } from "node:crypto";
import { parseBody, postedDrafts, within } from "@switchyard/events";
import { hasHmac, hasStandardSignature } from "@switchyard/forges";
import { z } from "zod";
import { checkEventNames, mappedDrafts, ruleSchema } from "./mapping.ts";
import {
  type HookRequest,
  headerNameSchema,
  type Source,
  type SourceContext,
  secretsSchema,
  textOf,
} from "./source.ts";
import { hasToken } from "./token.ts";

const authSchema = z.enum(["token", "hmac", "standard-webhooks"]);

const CHECKS: Record<z.infer<typeof authSchema>, (request: HookRequest, secret: string, header?: string) => boolean> = {
  token: hasToken,
  hmac: ({ headers, body }, secret, header = "x-hub-signature-256") => hasHmac(headers[header], body, secret),
  "standard-webhooks": ({ headers, body }, secret) => hasStandardSignature(headers, body, secret),
};

export const customSourceSchema = z.strictObject({
  type: z.literal("custom"),
  secret: secretsSchema,
  auth: authSchema.default("token"),
  header: headerNameSchema.optional(),
  /** Without rules, a body is read as `/hooks/events` reads it. */
  events: z.array(ruleSchema).min(1).optional(),
});

export function customSource(
  config: z.infer<typeof customSourceSchema>,
  { name, catalogue, maxDepth }: SourceContext,
): Source {
  const { events: rules, auth, header } = config;
  within(`sources.${name}`, () => checkEventNames(rules ?? [], catalogue));
  return {
    secrets: config.secret,
    credentialHeader: header,
    isAuthentic: (request, secret) => CHECKS[auth](request, secret, header),
    async read(body, headers) {
      const payload = textOf(body);
      const drafts = rules
        ? mappedDrafts(rules, parseBody(payload, maxDepth), headers, catalogue)
        : postedDrafts({ text: payload, headers, catalogue, maxDepth });
      if (rules && drafts.length === 0) return { ignored: "no rule of the source applies" };
      return { deliveryId: headers["webhook-id"] || headers["idempotency-key"] || randomUUID(), payload, drafts };
    },
  };
}
