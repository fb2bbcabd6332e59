import { type Draft, parseBody } from "@switchyard/events";
import { FORGES, forgeDrafts } from "@switchyard/forges";
import { oneOrMany } from "@switchyard/service";
import { isJsonObject, parseJsonOfIds, stringifyJson } from "@switchyard/values";
import { z } from "zod";
import { hashOf, nameSchema, type Source, type SourceContext, secretsSchema } from "./source.ts";

const LENIENT_UTF8 = new TextDecoder();
const FORM_START = "payload=";

const names = oneOrMany(z.string().min(1)).default([]);

export const forgeSourceSchema = z.strictObject({
  type: z.enum([...FORGES.keys()]),
  secret: secretsSchema,
  connector: nameSchema.optional(),
  identity: names,
  trustedActors: names,
});

function jsonIn(body: Buffer): Buffer {
  const isForm = body.toString("latin1", 0, FORM_START.length) === FORM_START;
  return isForm ? Buffer.from(new URLSearchParams(body.toString()).get("payload") ?? "") : body;
}

export function forgeSource(config: z.infer<typeof forgeSourceSchema>, { name, bus, maxDepth }: SourceContext): Source {
  const { type, connector, trustedActors } = config;
  const forge = FORGES.get(type);
  if (!forge) throw new Error(`there is no forge "${type}"`);

  async function ownNames(): Promise<string[]> {
    const username = connector && (await bus.connectors.describe(connector))?.open.username;
    return username ? [...config.identity, username] : config.identity;
  }

  /** Makes a `synchronize` whose head has not moved an `edited`, and gives the step that remembers the head. */
  async function compareHead({ trigger }: Draft): Promise<() => Promise<void>> {
    const [key, head] = [[name, String(trigger.repo), String(trigger.pullReq)], String(trigger.commitSha)];
    if (trigger.action === "synchronize" && (await bus.lastHeads.get(key)) === head) trigger.action = "edited";
    return () => bus.lastHeads.set(key, head);
  }

  return {
    forge: type,
    connector,
    secrets: config.secret,
    isAuthentic: ({ headers, body }, secret) => forge.isAuthentic({ headers, raw: body, json: jsonIn(body) }, secret),
    async read(raw, headers) {
      // Git keeps messages in any encoding, and a stray byte must not cost the push.
      const text = LENIENT_UTF8.decode(jsonIn(raw));
      const body = parseBody(text, maxDepth, parseJsonOfIds);
      const options = { hasConnector: connector !== undefined, identity: await ownNames(), trustedActors };
      const drafts = forgeDrafts(forge, headers, body, options);
      if (!Array.isArray(drafts)) return drafts;
      const pullRequest = forge.blursPushesAndEdits ? drafts.find(({ type }) => type === "pull_request") : undefined;
      // Older Gitea and Gogs put the webhook's secret in the body.
      const payload =
        isJsonObject(body) && body.secret
          ? stringifyJson({ ...Object(parseBody(text, maxDepth)), secret: undefined })
          : text;
      const deliveryId = headers[forge.deliveryHeader ?? ""] || hashOf(raw, ...drafts.map((draft) => draft.type));
      return { deliveryId, payload, drafts, afterStoring: pullRequest && (await compareHead(pullRequest)) };
    },
  };
}
