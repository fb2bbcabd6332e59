import {
  type Credential,
  type CredentialStore,
  type CredentialSummary,
  KeyringError,
  restrictionsSchema,
} from "@switchyard/bus";
import { HttpProblem, parseRequest } from "@switchyard/service";
import { patternProblems } from "@switchyard/triggers";
import { closestWord, formatSize } from "@switchyard/values";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { bySavedAt, pageOf, pageQuery, pageShape } from "../paging.ts";
import { checkedName, notFound } from "../requests.ts";
import { route } from "../route.ts";
import { time } from "../shapes.ts";

const patterns = z
  .array(z.string())
  .superRefine((list, context) => {
    for (const message of patternProblems(list)) context.addIssue(message);
  })
  .optional();
const only = z
  .strictObject({ pipelines: patterns, events: patterns, images: patterns, namespaces: patterns, repos: patterns })
  .default({});
const text = z.string().refine((value) => !value.includes("\0"), "must not hold a NUL; store binary data as base64");

const secretSchema = z
  .strictObject({ value: text, only })
  .transform(({ value, only }): Credential => ({ open: {}, hidden: { value }, only }));

const connectorUrl = z
  .string()
  .refine((url) => !/^[a-z][a-z0-9+.-]*:\/\/[^/]*:[^/]*@/i.test(url), "is shown, so it must not hold a password");

const connectorSchema = z
  .looseObject({ type: z.string().min(1), url: connectorUrl.optional(), username: z.string().optional(), only })
  .transform(({ type, url, username, only, ...rest }): Credential => {
    const open = { type, ...(url && { url }), ...(username && { username }) };
    const slip = Object.keys(rest).find((key) => closestWord(key, ["only"]));
    // Kept as a hidden field, a misspelt restriction would restrict nothing.
    if (slip) throw new HttpProblem(422, `unknown key ${JSON.stringify(slip)}; did you mean "only"?`);
    return { open, only, hidden: parseRequest(z.record(z.string(), text), rest) };
  });

const viewShape = z.object({
  name: z.string(),
  type: z.string().optional(),
  url: z.string().optional(),
  username: z.string().optional(),
  only: restrictionsSchema,
  savedAt: time,
});
const rotationShape = z.object({
  checked: z.int(),
  resealed: z.int(),
  failed: z.array(z.object({ kind: z.string(), name: z.string(), reason: z.string().optional() })),
});

export type CredentialView = z.infer<typeof viewShape>;
export type Rotation = z.infer<typeof rotationShape>;

const viewOf = ({ name, open, only, savedAt }: CredentialSummary): CredentialView => ({ name, ...open, only, savedAt });

/** Secrets and connectors. No route gives back a hidden field. */
export const credentialRoutes: Routes = (http, { bus, settings }) => {
  const kinds = [
    { kind: "secret", store: bus.secrets, schema: secretSchema },
    { kind: "connector", store: bus.connectors, schema: connectorSchema },
  ] as const;
  for (const { kind, store, schema } of kinds) {
    async function existing(name: string): Promise<CredentialSummary> {
      const summary = await store.describe(checkedName(name));
      if (!summary) throw notFound(kind, name);
      return summary;
    }

    route(
      http,
      `GET /${kind}s`,
      { summary: `List ${kind}s`, query: pageQuery, reply: pageShape(viewShape) },
      async ({ query: wanted }) => {
        const all = await Promise.all((await store.names()).map((name) => store.describe(name)));
        const { items, next } = pageOf(
          all.filter((summary) => summary !== undefined),
          bySavedAt,
          wanted,
        );
        return { items: items.map(viewOf), next };
      },
    );

    route(http, `GET /${kind}s/:name`, { summary: `Describe a ${kind}`, reply: viewShape }, async ({ params }) =>
      viewOf(await existing(params.name)),
    );

    route(
      http,
      `PUT /${kind}s/:name`,
      { summary: `Store a ${kind}`, body: schema, reply: viewShape, statuses: [200, 201] },
      async ({ params, body: credential, reply }) => {
        const name = checkedName(params.name);
        refuseOversized(credential, settings.limits.variableBytes);
        const before = await store.describe(name);
        await store.put(name, credential);
        reply.code(before ? 200 : 201);
        return viewOf(await existing(name));
      },
    );

    route(http, `DELETE /${kind}s/:name`, { summary: `Delete a ${kind}`, statuses: [204] }, async ({ params }) => {
      await store.delete((await existing(params.name)).name);
    });
  }

  route(
    http,
    "POST /keys/rotate",
    { summary: "Seal every credential with the newest master key", reply: rotationShape },
    async () => {
      const results = [];
      for (const { kind, store } of kinds) results.push(...(await resealAll(kind, store)));
      return {
        checked: results.length,
        resealed: results.filter(({ resealed }) => resealed).length,
        failed: results.filter(({ reason }) => reason).map(({ kind, name, reason }) => ({ kind, name, reason })),
      };
    },
  );
};

function refuseOversized({ hidden }: Credential, limit: number): void {
  for (const [field, value] of Object.entries(hidden)) {
    if (Buffer.byteLength(value) <= limit) continue;
    throw new HttpProblem(413, `${field} is larger than the limit of ${formatSize(limit)} for a variable`);
  }
}

interface Resealing {
  kind: string;
  name: string;
  resealed?: boolean;
  reason?: string;
}

async function resealAll(kind: string, store: CredentialStore): Promise<Resealing[]> {
  const results: Resealing[] = [];
  for (const name of await store.names()) {
    try {
      results.push({ kind, name, resealed: await store.reseal(name) });
    } catch (error) {
      if (!(error instanceof KeyringError)) throw error;
      results.push({ kind, name, reason: error.message });
    }
  }
  return results;
}
