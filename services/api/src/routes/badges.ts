import { lineOf, type RunStatus } from "@switchyard/bus";
import { HttpProblem, publicLink } from "@switchyard/service";
import { isName } from "@switchyard/values";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { ApiContext, Routes } from "../context.ts";
import { checkedName, notFound } from "../requests.ts";
import { route } from "../route.ts";
import type { RunIndex } from "../run-index.ts";
import { filterText } from "../shapes.ts";

const MOST_RUNS_SEARCHED = 10_000;
const LOOKS: Partial<Record<RunStatus, { message: string; color: string }>> = {
  succeeded: { message: "passing", color: "brightgreen" },
  failed: { message: "failing", color: "red" },
};
const NO_RUNS = { message: "no runs", color: "lightgrey" };

const badgeSchema = z.strictObject({
  label: z
    .string()
    .regex(/^\P{C}{1,60}$/u, "must be 1 to 60 visible characters")
    .optional(),
});
const badgeShape = z.object({
  enabled: z.boolean(),
  label: z.string().optional(),
  path: z.string(),
  url: z.string().optional(),
});

export type BadgeView = z.infer<typeof badgeShape>;

export const badgeRoutes: Routes = (http, { bus, settings: { publicUrl }, lists }) => {
  async function existing(name: string): Promise<string> {
    if (!(await bus.pipelines.get(checkedName(name)))) throw notFound("pipeline", name, lists.pipeline.names());
    return name;
  }

  async function viewOf(name: string): Promise<BadgeView> {
    const [badge, path] = [await bus.badges.get(name), `/badges/${name}.svg`];
    return {
      enabled: badge !== undefined,
      label: badge?.label,
      path,
      url: publicLink(publicUrl, path),
    };
  }

  route(
    http,
    "GET /pipelines/:name/badge",
    { summary: "Say whether a pipeline has a badge, and where", reply: badgeShape },
    async ({ params }) => viewOf(await existing(params.name)),
  );

  route(
    http,
    "PUT /pipelines/:name/badge",
    { summary: "Let anyone see a pipeline's status", body: badgeSchema, reply: badgeShape },
    async ({ params, body }) => {
      await bus.badges.put(await existing(params.name), body);
      return viewOf(params.name);
    },
  );

  route(
    http,
    "DELETE /pipelines/:name/badge",
    { summary: "Take a pipeline's badge away", statuses: [204] },
    async ({ params }) => bus.badges.remove(await existing(params.name)),
  );
};

/** A pull request's result says nothing about the project, and anyone can open one. */
function lookOf(runs: RunIndex, pipeline: string, branch: string | undefined): typeof NO_RUNS {
  const [wanted, ofPullRequest] = [lineOf({ branch }), lineOf({ pullReq: "" })];
  let searched = 0;
  for (const { status, line } of runs.newestFirst({ pipeline })) {
    const look = LOOKS[status];
    if (look && (wanted ? line === wanted : line !== ofPullRequest)) return look;
    if (++searched >= MOST_RUNS_SEARCHED) break;
  }
  return NO_RUNS;
}

/** These take no token. Image proxies add to a query, so unknown keys are let through. */
export function addPublicBadges(http: FastifyInstance, { bus, runs }: ApiContext): void {
  const spec = {
    summary: "Draw a pipeline's status",
    query: z.object({ branch: filterText }),
    media: ["image/svg+xml"],
  };
  route(http, "GET /badges/:file", spec, async ({ params, query, reply }) => {
    const name = params.file.replace(/\.svg$/, "");
    const badge = isName(name) ? await bus.badges.get(name) : undefined;
    // One answer for both, so that names cannot be probed.
    if (!badge || !(await bus.pipelines.get(name))) throw new HttpProblem(404, "there is no such badge");
    const { makeBadge } = await import("badge-maker");
    const svg = makeBadge({ label: badge.label ?? name, ...lookOf(await runs.now(), name, query.branch) });
    const headers = {
      "cache-control": "no-cache",
      "content-security-policy": "default-src 'none'",
      "x-content-type-options": "nosniff",
    };
    return reply.type("image/svg+xml; charset=utf-8").headers(headers).send(svg);
  });
}
