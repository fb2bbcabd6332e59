import { standardSignature } from "@switchyard/forges";
import { AddressError, oneOrMany } from "@switchyard/service";
import { stringifyJson } from "@switchyard/values";
import { z } from "zod";
import { post } from "../post.ts";
import { SendError } from "../send-error.ts";
import { credential, httpUrl, isFilled, NOT_EMPTY, routing, sendingWith } from "./channel.ts";

function asSendError(error: unknown): never {
  throw error instanceof AddressError ? new SendError(error.message, error.mayPass ? Date.now() : undefined) : error;
}

export const webhook = routing
  .extend({
    type: z.literal("webhook"),
    url: httpUrl.optional(),
    /** A trigger field whose value, when the event has it, is used in place of `url`. */
    urlFrom: z.string().optional(),
    /** Each one signs, so that a receiver can change its secret without a gap. */
    secret: oneOrMany(credential).refine(isFilled, NOT_EMPTY),
  })
  .refine(({ url, urlFrom }) => url ?? urlFrom, 'needs "url" or "urlFrom"')
  .transform(
    sendingWith(async ({ url: fixed, urlFrom, secret }, { id, run, trigger, url: link, isTest }, { signal, guard }) => {
      const supplied = urlFrom !== undefined && Object.hasOwn(trigger, urlFrom) ? trigger[urlFrom] : undefined;
      if (supplied === undefined && fixed === undefined) {
        if (isTest) throw new SendError(`it has no "url", and a test has no ${urlFrom}`);
        return;
      }
      const url = httpUrl.safeParse(supplied ?? fixed).data;
      if (!url) throw new SendError(`the event's ${urlFrom} is not an http or https URL`);
      const addresses = supplied === undefined ? undefined : await guard.addressesOf(new URL(url)).catch(asSendError);
      const now = new Date();
      const body = stringifyJson({ type: `run.${run.status}`, timestamp: now, data: { ...run, url: link, trigger } });
      const timestamp = String(Math.floor(now.getTime() / 1000));
      const signatures = secret.map((each) => standardSignature(id, timestamp, body, each));
      const headers = { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": signatures.join(" ") };
      await post({ url, body, headers, addresses }, signal);
    }),
  );
