import type { LookupAddress } from "node:dns";
import { request as httpRequest, type IncomingMessage, type RequestOptions } from "node:http";
import { request as httpsRequest } from "node:https";
import { throttledUntil } from "@switchyard/forges";
import { messageOf } from "@switchyard/values";
import { SendError } from "./send-error.ts";

const QUOTED_CHARACTERS = 200;

export interface Post {
  url: string;
  /** An object goes as JSON, and so does text. */
  body: object | string | URLSearchParams;
  headers?: Record<string, string>;
  /** Connect to these, whatever the URL's host resolves to by now. */
  addresses?: LookupAddress[] | undefined;
}

/** Follows no redirect. Throws `SendError`, which names only the host: a chat webhook's path is its secret. */
export async function post({ url, body, headers, addresses }: Post, signal: AbortSignal): Promise<void> {
  const target = new URL(url);
  const isForm = body instanceof URLSearchParams;
  const text = isForm || typeof body === "string" ? body.toString() : JSON.stringify(body);
  const options: RequestOptions = {
    method: "POST",
    signal,
    // A pooled connection could lead to an address that was never checked.
    agent: false,
    headers: {
      "user-agent": "switchyard",
      "content-type": isForm ? "application/x-www-form-urlencoded" : "application/json",
      "content-length": Buffer.byteLength(text),
      ...headers,
    },
    lookup:
      addresses &&
      ((_name, { all }, done) =>
        all ? done(null, addresses) : done(null, addresses[0]?.address ?? "", addresses[0]?.family)),
  };
  const reply = await new Promise<IncomingMessage>((resolve, reject) => {
    (target.protocol === "https:" ? httpsRequest : httpRequest)(target, options, resolve).on("error", reject).end(text);
  }).catch((error) => {
    throw new SendError(`${target.host}: ${signal.aborted ? "no answer in time" : messageOf(error)}`, Date.now());
  });
  const status = reply.statusCode ?? 0;
  if (status >= 200 && status < 300) return void reply.destroy();
  const throttled = throttledUntil(status, (name) => reply.headers[name]?.toString());
  const retryAt = throttled ?? (status >= 500 || status === 408 ? Date.now() : undefined);
  const said = (await beginningOf(reply)).replaceAll(target.pathname.length > 1 ? target.pathname : url, "…");
  throw new SendError(`${target.host} gave ${status}: ${said.slice(0, QUOTED_CHARACTERS)}`, retryAt);
}

async function beginningOf(reply: IncomingMessage): Promise<string> {
  try {
    for await (const chunk of reply) return String(chunk).replace(/\s+/g, " ");
  } catch {
    // The status says enough.
  }
  return "";
}
