import { z } from "zod";
import { cut } from "../message.ts";
import { post } from "../post.ts";
import { credential, httpUrl, routing, sendingWith } from "./channel.ts";

const ZERO_WIDTH_SPACE = "\u200B";

/** Services that copy Slack's and Discord's webhooks ping on a bare `@name`, whatever the flags say. */
const withoutPings = (text: string): string => text.replaceAll("@", `@${ZERO_WIDTH_SPACE}`);

const forSlack = (text: string): string =>
  withoutPings(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const forDiscord = (text: string): string => withoutPings(text).replace(/[\\`*_~|<>[\]()#]/g, "\\$&");

export const slack = routing.extend({ type: z.literal("slack"), url: httpUrl }).transform(
  sendingWith(({ url }, { title, details, url: link }, { signal }) => {
    const text = [forSlack(title), forSlack(details), link].filter(Boolean).join("\n");
    return post({ url, body: { text, mrkdwn: false, link_names: false, unfurl_links: false } }, signal);
  }),
);

const DISCORD_DETAILS_LENGTH = 1400;
const SUPPRESS_EMBEDS = 4;

export const discord = routing.extend({ type: z.literal("discord"), url: httpUrl }).transform(
  sendingWith(({ url }, { title, details, url: link }, { signal }) => {
    const lines = [`**${forDiscord(title)}**`, cut(forDiscord(details), DISCORD_DETAILS_LENGTH), link];
    const content = lines.filter(Boolean).join("\n");
    return post({ url, body: { content, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS } }, signal);
  }),
);

const PUSHOVER_MESSAGE_LENGTH = 1024;

export const pushover = routing
  .extend({
    type: z.literal("pushover"),
    token: credential,
    user: credential,
    url: httpUrl.default("https://api.pushover.net"),
  })
  .transform(
    sendingWith(({ url, token, user }, { title, details, url: link }, { signal }) => {
      const message = cut(details, PUSHOVER_MESSAGE_LENGTH);
      const body = new URLSearchParams({ token, user, title, message, ...(link && { url: link }) });
      return post({ url: new URL("/1/messages.json", url).href, body }, signal);
    }),
  );
