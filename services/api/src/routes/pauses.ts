import { callerOf } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { type ByName, checkedName, jsonBody, notFound } from "../requests.ts";

export const pauseRoutes: Routes = (http, { bus }) => {
  for (const action of ["pause", "resume"]) {
    http.post<ByName>(`/pipelines/:name/${action}`, async (request) => {
      const name = checkedName(request.params.name);
      jsonBody(request, z.strictObject({}));
      if (!(await bus.pipelines.get(name))) throw notFound("pipeline", name);
      const pausedBy = action === "pause" ? callerOf(request).name : undefined;
      await bus.storms.setPaused(name, pausedBy);
      return { name, paused: pausedBy !== undefined, pausedBy };
    });
  }
};
