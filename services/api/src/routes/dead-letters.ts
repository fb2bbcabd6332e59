import type { BuriedMessage } from "@switchyard/bus";
import { callerOf, HttpProblem } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { pageShape, streamPage, streamPageQuery } from "../paging.ts";
import { Replayer } from "../replayer.ts";
import { notFound } from "../requests.ts";
import { route } from "../route.ts";
import { noFields, time } from "../shapes.ts";

const LONGEST_BODY = 1024 * 1024;
/** The queues whose messages stand for an event, which is the last part of their subject. */
const EVENT_QUEUES = ["events", "lookups"];

const letterShape = z.object({
  id: z.string(),
  queue: z.string(),
  subject: z.string(),
  error: z.string(),
  failedAt: time,
});
const detailShape = letterShape.extend({
  headers: z.record(z.string(), z.string()),
  body: z.string().describe("The message's text, up to 1 MiB. What was sealed stays sealed"),
});
const redriveShape = z.object({
  id: z.string(),
  eventId: z.string().optional().describe("The event that is now decided"),
});

export type DeadLetterView = z.infer<typeof letterShape>;
export type DeadLetterDetail = z.infer<typeof detailShape>;
export type Redrive = z.infer<typeof redriveShape>;

const viewOf = ({ id, queue, subject, error, failedAt }: BuriedMessage): DeadLetterView => ({
  id: String(id),
  queue,
  subject,
  error,
  failedAt,
});

export const deadLetterRoutes: Routes = (http, context) => {
  const { deadLetters, events, decisions } = context.bus;

  async function existing(id: string): Promise<BuriedMessage> {
    const letter = /^[1-9]\d{0,14}$/.test(id) ? await deadLetters.get(Number(id)) : undefined;
    if (!letter) throw notFound("dead letter", id);
    return letter;
  }

  /** An event is stored already, and its decision is written once, so it is not simply sent again. */
  async function redriveEvent({ id, subject }: BuriedMessage, by: string): Promise<string> {
    const eventId = subject.slice(subject.lastIndexOf(".") + 1);
    const event = await events.getIfReadable(eventId);
    if (!event)
      throw new HttpProblem(409, "its event has expired or cannot be read, so the letter can only be dropped");
    if (!(await decisions.get(eventId))?.error) {
      await events.toLookUp.send(eventId, { v: 1, eventId });
      return eventId;
    }
    const order = { by, pipeline: event.replay?.pipeline, dryRun: false, key: `dead letter ${id}` };
    return (await (await Replayer.open(context, order)).replay(event)).id ?? eventId;
  }

  route(
    http,
    "GET /dead-letters",
    { summary: "List messages that kept failing", query: streamPageQuery, reply: pageShape(letterShape) },
    async ({ query }) => {
      const { items, next } = await deadLetters.page({ limit: query.limit, before: query.cursor });
      return streamPage(items.map(viewOf), next);
    },
  );

  route(http, "GET /dead-letters/:id", { summary: "Read a dead letter", reply: detailShape }, async ({ params }) => {
    const letter = await existing(params.id);
    return {
      ...viewOf(letter),
      headers: letter.headers,
      body: (await deadLetters.textOf(letter)).slice(0, LONGEST_BODY),
    };
  });

  route(
    http,
    "POST /dead-letters/:id/redrive",
    {
      summary: "Try a dead letter again, and take it off the list",
      body: noFields,
      reply: redriveShape,
      statuses: [202],
    },
    async ({ params: { id }, request }) => {
      const letter = await existing(id);
      const eventId = EVENT_QUEUES.includes(letter.queue)
        ? await redriveEvent(letter, callerOf(request).name)
        : undefined;
      if (eventId === undefined) await deadLetters.resend(letter);
      await deadLetters.drop(letter);
      return { id, eventId };
    },
  );

  route(http, "DELETE /dead-letters/:id", { summary: "Drop a dead letter", statuses: [204] }, async ({ params }) =>
    deadLetters.drop(await existing(params.id)),
  );
};
