import { callerOf } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { checkedName, notFound } from "../requests.ts";
import { route } from "../route.ts";
import { noFields } from "../shapes.ts";

const SUMMARIES = { pause: "Keep events from starting a pipeline", resume: "End a pause" };
const pauseShape = z.object({ name: z.string(), paused: z.boolean(), pausedBy: z.string().optional() });

export const pauseRoutes: Routes = (http, { bus }) => {
  for (const action of ["pause", "resume"] as const) {
    const spec = { summary: SUMMARIES[action], body: noFields, reply: pauseShape };
    route(http, `POST /pipelines/:name/${action}`, spec, async ({ params, request }) => {
      const name = checkedName(params.name);
      if (!(await bus.pipelines.get(name))) throw notFound("pipeline", name);
      const pausedBy = action === "pause" ? callerOf(request).name : undefined;
      await bus.storms.setPaused(name, pausedBy);
      return { name, paused: pausedBy !== undefined, pausedBy };
    });
  }
};
