import { allowedHostSchema, durationSetting } from "@switchyard/service";
import { isName, NAME_RULE } from "@switchyard/values";
import { z } from "zod";
import { discord, pushover, slack } from "./channels/chat.ts";
import { mailgun, sendgrid, smtp } from "./channels/mail.ts";
import { webhook } from "./channels/webhook.ts";

const DAY_MS = 86_400_000;

export const configShape = {
  channels: z
    .record(
      z.string().refine(isName, `a name must be ${NAME_RULE}`),
      z.discriminatedUnion("type", [smtp, sendgrid, mailgun, slack, discord, pushover, webhook]),
    )
    .default({}),
  notifications: z
    .strictObject({
      statuses: z.boolean().default(true),
      replies: z.boolean().default(true),
      retryFor: durationSetting.default(DAY_MS),
      allowedHosts: z.array(allowedHostSchema).default([]),
    })
    .prefault({}),
};

export type NotifierConfig = z.infer<z.ZodObject<typeof configShape>>;
