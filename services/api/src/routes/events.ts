import type { Bus } from "@switchyard/bus";
import { type Envelope, envelopeSchema } from "@switchyard/events";
import { HttpProblem } from "@switchyard/service";
import { parseJson } from "@switchyard/values";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { decisionShape, EventDecisions, newRankings } from "../decisions.ts";
import { searchFor } from "../event-search.ts";
import { pageQuery, pageShape, streamPage, streamPageQuery } from "../paging.ts";
import { checkedName, notFound } from "../requests.ts";
import { route } from "../route.ts";
import { anyJson, filterText, jsonObject, moment, time } from "../shapes.ts";

const LONGEST_SEARCH = 200;
const MOST_MATCHES_NAMED = 20;

const listQuery = streamPageQuery.extend({
  type: filterText,
  source: filterText,
  q: z.string().max(LONGEST_SEARCH).optional().describe("Words to find in its fields; field=text looks in one"),
  since: moment.optional(),
  until: moment.optional(),
});
const eventQuery = z.strictObject({ payload: z.stringbool().default(false).describe("Add its payload and headers") });
const decisionsQuery = pageQuery.extend({ pipeline: filterText });

const eventShape = z
  .object({
    id: z.string(),
    type: z.string(),
    source: z.string(),
    receivedAt: time,
    sentBy: z.string().optional().describe("The token that posted it to /hooks/events"),
    replay: envelopeSchema.shape.replay,
    causes: envelopeSchema.shape.causes,
    matched: z.array(z.string()).optional().describe("The first 20 pipelines that it matched, once it is decided"),
    trigger: jsonObject,
    headers: z.record(z.string(), z.string()).optional(),
    payload: anyJson.optional(),
  })
  .meta({ id: "Event" });

const decisionPageShape = pageShape(decisionShape).extend({
  decided: z.boolean().describe('Tells "no pipeline hears it" from "not decided yet"'),
});

export type EventView = z.infer<typeof eventShape>;
export type DecisionPage = z.infer<typeof decisionPageShape>;

export async function existingEvent(bus: Bus, id: string): Promise<Envelope> {
  const envelope = await bus.events.get(id);
  if (envelope) return envelope;
  // The two kinds of id look alike.
  const run = (await bus.runs.get(id))?.value;
  throw run ? new HttpProblem(404, `"${id}" is a run; its event is ${run.eventId}`) : notFound("event", id);
}

export const eventRoutes: Routes = (http, context) => {
  const { bus } = context;
  const rankings = newRankings();

  async function eventView({
    id,
    type,
    source,
    receivedAt,
    sentBy,
    replay,
    causes,
    trigger,
  }: Envelope): Promise<EventView> {
    const matched = (await bus.decisions.get(id))?.matches.slice(0, MOST_MATCHES_NAMED).map(({ pipeline }) => pipeline);
    return { id, type, source, receivedAt, sentBy, replay, causes, matched, trigger: { ...trigger, event: type } };
  }

  route(
    http,
    "GET /events",
    { summary: "List or search events", query: listQuery, reply: pageShape(eventShape) },
    async ({ query }) => {
      const { cursor: before, q, source, ...wanted } = query;
      const isFound = searchFor(q ?? "");
      const accepts = (envelope: Envelope): boolean =>
        envelope.source === (source ?? envelope.source) && isFound(envelope);
      const { items, next } = await bus.events.page({ ...wanted, before, accepts: q || source ? accepts : undefined });
      return streamPage(await Promise.all(items.map(eventView)), next);
    },
  );

  route(
    http,
    "GET /events/:id",
    { summary: "Read an event", query: eventQuery, reply: eventShape },
    async ({ params, query }) => {
      const envelope = await existingEvent(bus, params.id);
      const view = await eventView(envelope);
      if (!query.payload) return view;
      return { ...view, headers: envelope.headers, payload: parseJson(envelope.payload, Number.POSITIVE_INFINITY) };
    },
  );

  route(
    http,
    "GET /events/:id/decisions",
    {
      summary: "Explain what each pipeline made of an event, matches and near misses first",
      query: decisionsQuery,
      reply: decisionPageShape,
    },
    async ({ params, query: { pipeline, ...wanted } }) => {
      // In this order, so that the event has the facts that the decision rests on.
      const decision = await bus.decisions.get(params.id);
      const envelope = await existingEvent(bus, params.id);
      const decisions = decision && new EventDecisions(context, envelope, decision, rankings);
      const page = await (pipeline ? decisions?.only(checkedName(pipeline)) : decisions?.page(wanted));
      return { items: [], next: null, ...page, decided: page !== undefined };
    },
  );
};
