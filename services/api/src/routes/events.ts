import type { Envelope } from "@switchyard/events";
import { parseRequest } from "@switchyard/service";
import { type Json, type JsonObject, parseJson } from "@switchyard/values";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { type DecisionView, EventDecisions } from "../decisions.ts";
import { type Page, pageQuery, streamPageQuery } from "../paging.ts";
import { type ById, checkedName, notFound } from "../requests.ts";

const listQuery = streamPageQuery.extend({ type: z.string().optional() });
const eventQuery = z.strictObject({ payload: z.stringbool().default(false) });
const decisionsQuery = pageQuery.extend({ pipeline: z.string().optional() });

export interface EventView {
  id: string;
  type: string;
  source: string;
  receivedAt: string;
  /** The token that posted it to `/hooks/events`. */
  sentBy?: string;
  trigger: JsonObject;
  /** Only with `?payload=true`. */
  headers?: Record<string, string>;
  payload?: Json;
}

export interface DecisionPage extends Page<DecisionView> {
  /** Tells "no pipeline hears it" from "not decided yet". */
  decided: boolean;
}

const eventView = ({ id, type, source, receivedAt, sentBy, trigger }: Envelope): EventView => ({
  id,
  type,
  source,
  receivedAt,
  sentBy,
  trigger: { ...trigger, event: type },
});

export const eventRoutes: Routes = (http, context) => {
  const { bus } = context;
  async function existingEvent(id: string): Promise<Envelope> {
    const envelope = await bus.events.get(id);
    if (!envelope) throw notFound("event", id);
    return envelope;
  }

  http.get("/events", async ({ query }): Promise<Page<EventView>> => {
    const { limit, cursor: before, type } = parseRequest(listQuery, query);
    const { items, next } = await bus.events.page({ limit, before, type: type || undefined });
    return { items: items.map(eventView), next: next?.toString() ?? null };
  });

  http.get<ById>("/events/:id", async ({ params, query }): Promise<EventView> => {
    const wanted = parseRequest(eventQuery, query);
    const envelope = await existingEvent(params.id);
    if (!wanted.payload) return eventView(envelope);
    const payload = parseJson(envelope.payload, Number.POSITIVE_INFINITY);
    return { ...eventView(envelope), headers: envelope.headers, payload };
  });

  http.get<ById>("/events/:id/decisions", async ({ params, query }): Promise<DecisionPage> => {
    const { pipeline, ...wanted } = parseRequest(decisionsQuery, query);
    // In this order, so that the event has the facts that the decision rests on.
    const decision = await bus.decisions.get(params.id);
    const envelope = await existingEvent(params.id);
    const decisions = decision && new EventDecisions(context, envelope, decision);
    const page = await (pipeline ? decisions?.only(checkedName(pipeline)) : decisions?.page(wanted));
    return { items: [], next: null, ...page, decided: page !== undefined };
  });

  return undefined;
};
