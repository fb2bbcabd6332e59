import { ROLES, stateOf, type TokenSummary } from "@switchyard/bus";
import { callerOf, durationSetting, HttpProblem, ROOT_NAME } from "@switchyard/service";
import { isName, NAME_RULE } from "@switchyard/values";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { pageOf, pageQuery, pageShape } from "../paging.ts";
import { checkedName, notFound, validBody } from "../requests.ts";
import { route } from "../route.ts";
import { time } from "../shapes.ts";

const LONGEST_LIFE_MS = 100 * 365 * 86_400_000;

const newTokenSchema = z.strictObject({
  name: z
    .string()
    .refine(isName, `must be ${NAME_RULE}`)
    .refine((name) => name.toLowerCase() !== ROOT_NAME, `"${ROOT_NAME}" stands for SWITCHYARD_TOKEN`),
  role: z.enum(ROLES),
  expiresIn: durationSetting
    .refine((life) => life <= LONGEST_LIFE_MS, "is too long; leave it out for no expiry")
    .optional(),
});

const tokenShape = z.object({
  name: z.string(),
  role: z.enum(ROLES),
  state: z.enum(["active", "revoked", "expired"]),
  createdAt: time,
  createdBy: z.string(),
  expiresAt: time.optional(),
  revokedAt: time.optional(),
});
const callerShape = z.object({ name: z.string(), role: z.enum([...ROLES, "run"]), runId: z.string().optional() });

export type TokenView = z.infer<typeof tokenShape>;

const viewOf = (summary: TokenSummary): TokenView => ({ ...summary, state: stateOf(summary) });

function audited(request: FastifyRequest): { target?: string; details?: Record<string, string> } {
  const wanted = validBody(request, newTokenSchema);
  return wanted ? { target: wanted.name, details: { role: wanted.role } } : {};
}

export const tokenRoutes: Routes = (http, { bus: { tokens } }) => {
  route(http, "GET /whoami", { summary: "Say whose token this is", reply: callerShape }, async ({ request }) =>
    callerOf(request),
  );

  route(
    http,
    "GET /tokens",
    { summary: "List tokens", query: pageQuery, reply: pageShape(tokenShape) },
    async ({ query: wanted }) => {
      const all = await Promise.all((await tokens.names()).map((name) => tokens.describe(name)));
      return pageOf(
        all.flatMap((each) => (each ? viewOf(each) : [])),
        ({ createdAt, name }) => `${createdAt}_${name}`,
        wanted,
      );
    },
  );

  route(http, "GET /tokens/:name", { summary: "Describe a token", reply: tokenShape }, async ({ params }) => {
    const summary = await tokens.describe(checkedName(params.name));
    if (!summary) throw notFound("token", params.name);
    return viewOf(summary);
  });

  route(
    http,
    "POST /tokens",
    {
      summary: "Make a token, and show it this once",
      body: newTokenSchema,
      reply: tokenShape.extend({ token: z.string() }),
      statuses: [201],
      audited,
    },
    async ({ body, request, reply }) => {
      const { name, role, expiresIn } = body;
      const now = Date.now();
      const expiresAt = expiresIn === undefined ? undefined : new Date(now + expiresIn).toISOString();
      const summary = {
        name,
        role,
        createdAt: new Date(now).toISOString(),
        createdBy: callerOf(request).name,
        expiresAt,
      };
      const token = await tokens.create(summary);
      if (!token) throw new HttpProblem(409, `there is an active token "${name}"; revoke it, or choose another name`);
      reply.header("cache-control", "no-store");
      return { ...viewOf(summary), token };
    },
  );

  route(http, "DELETE /tokens/:name", { summary: "Revoke a token", statuses: [204] }, async ({ params }) => {
    if (!(await tokens.revoke(checkedName(params.name)))) throw notFound("token", params.name, await tokens.names());
  });
};
