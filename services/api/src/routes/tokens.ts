import { ROLES, stateOf, type TokenSummary } from "@switchyard/bus";
import { callerOf, durationSetting, HttpProblem, parseRequest, ROOT_NAME } from "@switchyard/service";
import { isName, NAME_RULE } from "@switchyard/values";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { type Page, pageOf, pageQuery } from "../paging.ts";
import { type ByName, checkedName, jsonBody, notFound, validBody } from "../requests.ts";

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

export type TokenView = TokenSummary & { state: ReturnType<typeof stateOf> };

const viewOf = (summary: TokenSummary): TokenView => ({ ...summary, state: stateOf(summary) });

function audited(request: FastifyRequest): { target?: string; details?: Record<string, string> } {
  const wanted = validBody(request, newTokenSchema);
  return wanted ? { target: wanted.name, details: { role: wanted.role } } : {};
}

export const tokenRoutes: Routes = (http, { bus: { tokens } }) => {
  http.get("/whoami", async (request) => callerOf(request));

  http.get("/tokens", async ({ query }): Promise<Page<TokenView>> => {
    const wanted = parseRequest(pageQuery, query);
    const all = await Promise.all((await tokens.names()).map((name) => tokens.describe(name)));
    return pageOf(
      all.flatMap((each) => (each ? viewOf(each) : [])),
      ({ createdAt, name }) => `${createdAt}_${name}`,
      wanted,
    );
  });

  http.get<ByName>("/tokens/:name", async ({ params }): Promise<TokenView> => {
    const summary = await tokens.describe(checkedName(params.name));
    if (!summary) throw notFound("token", params.name);
    return viewOf(summary);
  });

  http.post("/tokens", { config: { audited } }, async (request, reply) => {
    const { name, role, expiresIn } = jsonBody(request, newTokenSchema);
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
    reply.code(201).header("cache-control", "no-store");
    return { ...viewOf(summary), token };
  });

  http.delete<ByName>("/tokens/:name", async ({ params }, reply) => {
    if (!(await tokens.revoke(checkedName(params.name)))) throw notFound("token", params.name, await tokens.names());
    return reply.code(204).send();
  });
};
