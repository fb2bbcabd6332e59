import { type DeliveryNote, deliverySchema } from "@switchyard/bus";
import { publicLink } from "@switchyard/service";
import { z } from "zod";
import type { Routes } from "../context.ts";
import { type Page, type PageQuery, pageOf, pageQuery, pageShape } from "../paging.ts";
import { route } from "../route.ts";
import { filterText } from "../shapes.ts";

const refusalsQuery = pageQuery.extend({
  source: filterText,
  status: z.coerce.number().int().optional().describe("200 lists the deliveries that were ignored, such as pings"),
});

const refusalShape = deliverySchema.extend({ id: z.string() });
const declaredShape = z.object({ name: z.string(), type: z.string() });
const channelShape = declaredShape.extend({
  pipelines: z.array(z.string()).optional().describe("Patterns of the pipelines whose runs it hears of"),
  outcomes: z.array(z.string()).optional().describe("The statuses of a run that it hears of"),
});
const sourceShape = declaredShape.extend({
  connector: z.string().optional(),
  path: z.string(),
  url: z.string().optional().describe("Present when publicUrl is set"),
  lastDelivery: deliverySchema.optional(),
});

export type RefusalView = z.infer<typeof refusalShape>;
export type ChannelView = z.infer<typeof channelShape>;
export type SourceView = z.infer<typeof sourceShape>;

export const isRefused = ({ status }: DeliveryNote): boolean => status >= 400;

function inOrder<T>(all: T[], { limit, cursor }: PageQuery): Page<T> {
  const from = Number(cursor) || 0;
  return { items: all.slice(from, from + limit), next: from + limit < all.length ? String(from + limit) : null };
}

export const deliveryRoutes: Routes = (http, { bus: { deliveries, rosters }, settings: { publicUrl } }) => {
  route(
    http,
    "GET /refusals",
    { summary: "List webhooks that were refused", query: refusalsQuery, reply: pageShape(refusalShape) },
    async ({ query }) => {
      const { source, status } = query;
      const found = (await deliveries.allTurnedAway())
        .filter(
          ({ value }) =>
            (status ? value.status === status : isRefused(value)) && value.source === (source ?? value.source),
        )
        .map(({ value, revision }) => ({ id: String(revision), ...value }));
      return pageOf(found, ({ id }) => id.padStart(15, "0"), query);
    },
  );

  route(
    http,
    "GET /sources",
    { summary: "List sources, with their last delivery", query: pageQuery, reply: pageShape(sourceShape) },
    async ({ query }) => {
      const { items, next } = inOrder(await rosters.get("sources"), query);
      const views = items.map(async (source) => {
        const path = `/hooks/${source.name}`;
        return {
          ...source,
          path,
          url: publicLink(publicUrl, path),
          lastDelivery: await deliveries.last(source.name),
        };
      });
      return { items: await Promise.all(views), next };
    },
  );

  route(
    http,
    "GET /channels",
    { summary: "List notification channels", query: pageQuery, reply: pageShape(channelShape) },
    async ({ query }) => inOrder(await rosters.get("channels"), query),
  );
};
