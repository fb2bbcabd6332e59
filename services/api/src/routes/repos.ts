import { MONOREPO_SELECTIONS, type Repository } from "@switchyard/bus";
import { ForgeError } from "@switchyard/forges";
import {
  disableRepository,
  enableRepository,
  monorepoOf,
  monorepoShape,
  repoPatternsSchema,
  repositoryContext,
  syncRepository,
} from "@switchyard/repositories";
import { HttpProblem, publicUrlSchema } from "@switchyard/service";
import { isName, NAME_RULE } from "@switchyard/values";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { bySavedAt, pageOf, pageQuery, pageShape } from "../paging.ts";
import { notFound } from "../requests.ts";
import { route } from "../route.ts";
import { flag, time } from "../shapes.ts";

const storedName = z.string().refine(isName, `must be ${NAME_RULE}`).optional();

const wishSchema = z.strictObject({
  path: z
    .string()
    .max(255)
    .regex(/^(?!(?:.*\/)?\.+(?:\/|$))[\w.~-]+(?:\/[\w.~-]+)*$/, "must be a repository's path, such as acme/app"),
  source: storedName,
  connector: storedName,
  gitUrl: z
    .string()
    .regex(/^(?:(?:https?|git|file):\/\/|\/)\P{Cc}*$/u, "must be an http, https or git URL, or an absolute path")
    .refine((url) => !/^\w+:\/\/[^/]*@/.test(url), "is shown, so it must hold no login; use a connector")
    .optional(),
  monorepo: z
    .strictObject({ select: z.enum([...MONOREPO_SELECTIONS, "off"]).optional(), ...monorepoShape })
    .default({}),
  hears: repoPatternsSchema.default([]),
  privileged: z.boolean().default(false),
  webhook: z.boolean().default(true),
  publicUrl: publicUrlSchema.optional(),
});

const repoShape = z
  .object({
    name: z.string(),
    path: z.string(),
    source: z.string(),
    forge: z.string().optional(),
    connector: z.string().optional(),
    cloneUrl: z.string(),
    defaultBranch: z.string(),
    monorepo: z.object({ select: z.enum(MONOREPO_SELECTIONS), ...monorepoShape }).optional(),
    hears: z.array(z.string()),
    privileged: z.boolean(),
    webhook: z.string().optional(),
    savedAt: time,
    commit: z.string().optional(),
    syncedAt: time.optional(),
    pipelines: z.array(z.object({ name: z.string(), file: z.string() })),
    problems: z.array(z.string()),
  })
  .meta({ id: "Repository" });

export type RepoView = z.infer<typeof repoShape>;

function checkedRepoName(name: string): string {
  if (/^\w[\w-]{0,63}$/.test(name)) return name;
  throw new HttpProblem(422, 'a repository\'s name must be up to 64 letters, digits, "_" and "-", such as acme-app');
}

/** A forge's refusal is the caller's to mend, and its outage is not. */
async function throughForge<T>(call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    if (!(error instanceof ForgeError)) throw error;
    throw new HttpProblem(error.details.retryAt === undefined ? 422 : 502, error.message);
  }
}

export const repoRoutes: Routes = (http, { bus, settings, catalogue, repositories, stopping }) => {
  const context = repositoryContext({ bus, settings: repositories, limits: settings.limits, catalogue });

  function viewOf(name: string, repository: Repository | undefined): RepoView {
    if (!repository) throw notFound("repository", name);
    const { synced, trouble, ...rest } = repository;
    return {
      ...rest,
      monorepo: monorepoOf(repository, repositories),
      commit: synced?.commit,
      syncedAt: synced?.at,
      pipelines: synced?.pipelines.map(({ name, file }) => ({ name, file })) ?? [],
      problems: [...(trouble ? [trouble] : []), ...(synced?.problems ?? [])],
    };
  }
  const find = async (name: string): Promise<Repository | undefined> =>
    (await bus.repositories.get(checkedRepoName(name))).repository;

  const list = { summary: "List the enabled repositories", query: pageQuery, reply: pageShape(repoShape) };
  route(http, "GET /repos", list, async ({ query }) =>
    pageOf(
      (await bus.repositories.all()).map((each) => viewOf(each.name, each)),
      bySavedAt,
      query,
    ),
  );

  route(http, "GET /repos/:name", { summary: "Read a repository", reply: repoShape }, async ({ params: { name } }) =>
    viewOf(name, await find(name)),
  );

  route(
    http,
    "PUT /repos/:name",
    {
      summary: "Enable a repository, and install its webhook",
      body: wishSchema,
      reply: repoShape,
      statuses: [200, 201],
    },
    async ({ params: { name }, body: { webhook, publicUrl = settings.publicUrl, ...wish }, reply }) => {
      if (!(await find(name))) reply.code(201);
      const enabling = enableRepository(context, { ...wish, name, publicUrl: webhook && publicUrl }, stopping);
      return viewOf(name, await throughForge(enabling));
    },
  );

  const sync = { summary: "Store the pipelines of the default branch now", reply: repoShape };
  route(http, "POST /repos/:name/sync", sync, async ({ params: { name } }) =>
    viewOf(name, await throughForge(syncRepository(context, checkedRepoName(name), stopping))),
  );

  route(
    http,
    "DELETE /repos/:name",
    {
      summary: "Disable a repository, and remove its pipelines and its webhook",
      query: z.strictObject({ keepWebhook: flag }),
      reply: z.object({ name: z.string(), warning: z.string().optional() }),
    },
    async ({ params: { name }, query }) => {
      const repository = await find(name);
      if (!repository) throw notFound("repository", name);
      return { name, warning: await disableRepository(context, repository, { ...query, stopping }) };
    },
  );

  return undefined;
};
