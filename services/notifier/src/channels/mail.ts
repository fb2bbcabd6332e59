import { oneOrMany } from "@switchyard/service";
import { messageOf } from "@switchyard/values";
import { z } from "zod";
import { plainText } from "../message.ts";
import { post } from "../post.ts";
import { SendError } from "../send-error.ts";
import { credential, httpUrl, isFilled, NOT_EMPTY, routing, sendingWith } from "./channel.ts";

const SUBMISSION_PORT = 587;
const IMPLICIT_TLS_PORT = 465;
const SMTP_SILENCE_MS = 10_000;

const address = z.string().regex(/^[^\s@<>,;"]+@[^\s@<>,;"]+$/, "must be one e-mail address, without a name");
const mail = routing.extend({ from: address, to: oneOrMany(address).refine(isFilled, NOT_EMPTY) });

export const smtp = mail
  .extend({
    type: z.literal("smtp"),
    host: z.string().min(1),
    port: z.int().min(1).max(65_535).default(SUBMISSION_PORT),
    tls: z.enum(["starttls", "implicit", "none"]).optional(),
    username: z.string().optional(),
    password: z.string().optional(),
  })
  .transform(
    sendingWith(async ({ host, port, tls: chosen, username: user, password: pass, from, to }, message) => {
      const tls = chosen ?? (port === IMPLICIT_TLS_PORT ? "implicit" : "starttls");
      const { createTransport } = await import("nodemailer");
      const transport = createTransport({
        host,
        port,
        secure: tls === "implicit",
        requireTLS: tls === "starttls",
        ignoreTLS: tls === "none",
        ...(user && { auth: { user, pass } }),
        connectionTimeout: SMTP_SILENCE_MS,
        greetingTimeout: SMTP_SILENCE_MS,
        socketTimeout: SMTP_SILENCE_MS,
      });
      try {
        const messageId = `<${message.id}@${from.split("@")[1]}>`;
        const headers = { "Auto-Submitted": "auto-generated" };
        await transport.sendMail({ from, to, subject: message.title, text: plainText(message), messageId, headers });
      } catch (error) {
        const isFinal = Number(Object(error).responseCode) >= 500;
        throw new SendError(`${host}:${port}: ${messageOf(error)}`, isFinal ? undefined : Date.now());
      } finally {
        transport.close();
      }
    }),
  );

export const sendgrid = mail
  .extend({ type: z.literal("sendgrid"), apiKey: credential, url: httpUrl.default("https://api.sendgrid.com") })
  .transform(
    sendingWith(({ url, apiKey, from, to }, message, { signal }) => {
      const body = {
        personalizations: [{ to: to.map((email) => ({ email })) }],
        from: { email: from },
        subject: message.title,
        content: [{ type: "text/plain", value: plainText(message) }],
      };
      const headers = { authorization: `Bearer ${apiKey}` };
      return post({ url: new URL("/v3/mail/send", url).href, body, headers }, signal);
    }),
  );

export const mailgun = mail
  .extend({
    type: z.literal("mailgun"),
    apiKey: credential,
    domain: z.hostname(),
    url: httpUrl.default("https://api.mailgun.net"),
  })
  .transform(
    sendingWith(({ url, apiKey, domain, from, to }, message, { signal }) => {
      const body = new URLSearchParams({ from, to: to.join(","), subject: message.title, text: plainText(message) });
      const headers = { authorization: `Basic ${Buffer.from(`api:${apiKey}`).toString("base64")}` };
      return post({ url: new URL(`/v3/${domain}/messages`, url).href, body, headers }, signal);
    }),
  );
