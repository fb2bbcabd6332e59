import { randomUUID } from "node:crypto";
import { type Envelope, quoted } from "@switchyard/events";
import { callerOf, HttpProblem } from "@switchyard/service";
import { hintFor, isName, NAME_RULE } from "@switchyard/values";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { pageShape } from "../paging.ts";
import { type ReplayedEvent, Replayer, type ReplayOrder, replayedShape } from "../replayer.ts";
import { idempotencyKey, validBody } from "../requests.ts";
import { route } from "../route.ts";
import { filterText, IDEMPOTENCY_KEY, moment, refuseBackwards } from "../shapes.ts";
import { existingEvent } from "./events.ts";

const MOST_FOR_A_CALL = 500;
const MOST_READ_FOR_A_CALL = 20_000;

const replaySchema = z.strictObject({
  pipeline: z.string().refine(isName, `must be ${NAME_RULE}`).optional(),
  dryRun: z.boolean().default(false),
});

const rangeSchema = replaySchema
  .extend({
    since: moment,
    until: moment.optional(),
    type: filterText,
    source: filterText,
    cursor: z
      .string()
      .regex(/^\d{1,15}-\d{1,15}$/, "is not one that a replay gave")
      .optional(),
  })
  .check(refuseBackwards);

const rangeShape = pageShape(replayedShape);

export type RangeReplay = z.infer<typeof rangeShape>;

function audited(request: FastifyRequest): { details: Record<string, string> } {
  const given = validBody(request, z.record(z.string(), z.union([z.string().max(200), z.boolean()]))) ?? {};
  const keys = Object.keys(rangeSchema.shape).filter((key) => key in given);
  return { details: Object.fromEntries(keys.map((key) => [key, String(given[key])])) };
}

const orderOf = ({ pipeline, dryRun }: z.infer<typeof replaySchema>, request: FastifyRequest): ReplayOrder => ({
  pipeline,
  dryRun,
  by: callerOf(request).name,
  key: idempotencyKey(request) ?? randomUUID(),
});

/** Replayed runs end anew, so the endings of the old ones would start what follows them twice. */
const isOwn = ({ manual, tickOf, causes }: Envelope): boolean =>
  [manual, tickOf, causes].some((mark) => mark !== undefined);

export const replayRoutes: Routes = (http, context) => {
  const { bus, catalogue } = context;
  const common = { headers: IDEMPOTENCY_KEY, statuses: [202, 200] as [number, number], audited };

  route(
    http,
    "POST /events/:id/replay",
    {
      summary: "Send an event again, to every pipeline or to one",
      body: replaySchema,
      reply: replayedShape,
      ...common,
    },
    async ({ params, body, request, reply }) => {
      const original = await existingEvent(bus, params.id);
      if (body.dryRun) reply.code(200);
      return (await Replayer.open(context, orderOf(body, request))).replay(original);
    },
  );

  route(
    http,
    "POST /replays",
    {
      summary: "Send a period's events again, oldest first and up to 500 a call",
      body: rangeSchema,
      reply: rangeShape,
      ...common,
    },
    async ({ body, request, reply }) => {
      const { type, source, cursor, dryRun } = body;
      if (type !== undefined && !catalogue.has(type))
        throw new HttpProblem(422, `there is no event type ${quoted(type)}${hintFor(type, catalogue.keys())}`);
      const replayer = await Replayer.open(context, orderOf(body, request));
      const [from = 0, to = 0] = cursor?.split("-").map(Number) ?? [];
      const { first, last } = cursor ? { first: Math.max(1, from), last: to } : await bus.events.rangeOf(body);
      const end = Math.min(last, first + MOST_READ_FOR_A_CALL - 1);
      const isMeant = (event: Envelope): boolean =>
        !event.replay &&
        (source ? event.source === source : type !== undefined || !isOwn(event)) &&
        replayer.concerns(event);
      const items: ReplayedEvent[] = [];
      const pageUpTo = (revision: number): RangeReplay => ({
        items,
        next: revision < last ? `${revision + 1}-${last}` : null,
      });
      if (dryRun) reply.code(200);
      for await (const { events } of bus.events.read({ first, last: end }, (each) => each === (type ?? each))) {
        for (const { envelope, revision } of events) {
          if (isMeant(envelope) && items.push(await replayer.replay(envelope)) >= MOST_FOR_A_CALL)
            return pageUpTo(revision);
        }
      }
      return pageUpTo(end);
    },
  );
};
