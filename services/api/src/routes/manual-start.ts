import { randomUUID } from "node:crypto";
import { manualEvent } from "@switchyard/events";
import { checkInputs } from "@switchyard/pipeline";
import { callerOf, HttpProblem } from "@switchyard/service";
import { runIdFor } from "@switchyard/values";
import { z } from "zod";
import { awaitAdmission } from "../await-effect.ts";
import type { Routes } from "../context.ts";
import { checkStored, invalid } from "../documents.ts";
import { checkedName, idempotencyKey, notFound } from "../requests.ts";
import { route } from "../route.ts";
import { IDEMPOTENCY_KEY, jsonObject } from "../shapes.ts";

const startSchema = z.strictObject({ inputs: jsonObject.default({}) });
const startedShape = z.object({ id: z.string(), eventId: z.string(), duplicate: z.boolean() });

export const manualStartRoutes: Routes = (http, context) => {
  const { bus, settings } = context;
  route(
    http,
    "POST /pipelines/:name/runs",
    {
      summary: "Start a pipeline by hand",
      body: startSchema,
      jsonDepth: settings.limits.jsonDepth,
      headers: IDEMPOTENCY_KEY,
      reply: startedShape,
      statuses: [202],
    },
    async ({ params, body: { inputs }, request, reply }) => {
      const pipeline = checkedName(params.name);
      const stored = await bus.pipelines.get(pipeline);
      if (!stored) throw notFound("pipeline", pipeline);
      const { documents, problems } = await checkStored(context, stored);
      if (documents[0]?.kind !== "pipeline") throw invalid("the stored pipeline is no longer valid", problems);
      const faults = checkInputs(documents[0].plan, inputs);
      if (faults.length > 0) {
        const named = faults.map(({ input, message }) => ({ field: `inputs.${input}`, message }));
        throw new HttpProblem(422, faults.map(({ message }) => message).join("; "), { problems: named });
      }

      const deliveryId = idempotencyKey(request) ?? randomUUID();
      const event = manualEvent({
        pipeline,
        inputs,
        deliveryId,
        receivedAt: new Date().toISOString(),
        actor: callerOf(request).name,
      });
      const isNew = await bus.events.add(event);
      const id = runIdFor(event.id, pipeline);
      await awaitAdmission(bus, id, event.id);
      reply.header("location", `/api/v1/runs/${id}`);
      return { id, eventId: event.id, duplicate: !isNew };
    },
  );
};
