import { randomUUID } from "node:crypto";
import { manualEvent } from "@switchyard/events";
import { checkInputs } from "@switchyard/pipeline";
import { callerOf, HttpProblem } from "@switchyard/service";
import { isJsonObject, type JsonObject, runIdFor } from "@switchyard/values";
import { z } from "zod";
import { awaitEffect } from "../await-effect.ts";
import type { Routes } from "../context.ts";
import { checkAgainstStore, invalid } from "../documents.ts";
import { type ByName, checkedName, jsonBody, notFound } from "../requests.ts";

const startSchema = z.strictObject({ inputs: z.custom<JsonObject>(isJsonObject, "must be a map of keys").default({}) });

export const manualStartRoutes: Routes = (http, context) => {
  const { bus, settings } = context;
  http.post<ByName>("/pipelines/:name/runs", async (request, reply) => {
    const pipeline = checkedName(request.params.name);
    const { inputs } = jsonBody(request, startSchema, settings.limits.jsonDepth);
    const stored = await bus.pipelines.get(pipeline);
    if (!stored) throw notFound("pipeline", pipeline);
    const { documents, problems } = await checkAgainstStore(context, stored.yaml);
    if (documents[0]?.kind !== "pipeline") throw invalid("the stored pipeline is no longer valid", problems);
    const faults = checkInputs(documents[0].plan, inputs);
    if (faults.length > 0) {
      const named = faults.map(({ input, message }) => ({ field: `inputs.${input}`, message }));
      throw new HttpProblem(422, faults.map(({ message }) => message).join("; "), { problems: named });
    }

    const deliveryId = String(request.headers["idempotency-key"] || randomUUID());
    const event = manualEvent({
      pipeline,
      inputs,
      deliveryId,
      receivedAt: new Date().toISOString(),
      actor: callerOf(request).name,
    });
    const isNew = await bus.events.add(event);
    const id = runIdFor(event.id, pipeline);
    const outcome = await awaitEffect(async () => (await bus.runs.get(id)) ?? (await bus.runs.refusal(id)));
    if (outcome && "reason" in outcome) {
      throw new HttpProblem(409, `no run was started: ${outcome.reason}`, {
        eventId: event.id,
        outcome: outcome.outcome,
      });
    }
    reply.code(202).header("location", `/api/v1/runs/${id}`);
    return { id, eventId: event.id, duplicate: !isNew };
  });
};
