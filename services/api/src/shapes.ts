import { isJsonObject, type Json, type JsonObject, parseDuration } from "@switchyard/values";
import { z } from "zod";

export const time = z.iso.datetime();
export const noFields = z.strictObject({});

/** Users' own JSON, whose numbers keep their written text. */
export const anyJson = z.custom<Json>();
export const jsonObject = z.custom<JsonObject>(isJsonObject, "must be a map of keys").meta({ type: "object" });

export const anyObject = z.custom<object>().meta({ type: "object" });

export const flag = z.stringbool({ truthy: ["", "true", "1"], falsy: ["false", "0"] }).default(false);

/** A filter of a list. An empty one, as a form sends it, filters nothing. */
export const filterText = z
  .string()
  .transform((text) => text || undefined)
  .optional();

/** NATS counts nanoseconds in 64 bits, which reach the year 2262. */
const LATEST_MS = Date.UTC(2262, 0);
const withinReach = (time: number): number => Math.min(LATEST_MS, Math.max(0, time));
const ISO_TIME = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** Epoch milliseconds. */
export const moment = z
  .string()
  .describe("A duration before now, such as 7d, or an ISO 8601 date or time")
  .transform((text, context) => {
    const ago = parseDuration(text);
    if (ago !== undefined) return withinReach(Date.now() - ago);
    // In a query, an offset's "+" arrives as a space.
    const written = text.replace(/(?<=T[\d:.]+) (?=\d\d:\d\d$)/, "+");
    if (ISO_TIME.safeParse(written).success) return withinReach(Date.parse(written));
    context.addIssue(
      "must be a duration such as 7d, a date such as 2026-01-31, or a time such as 2026-01-31T09:00:00Z",
    );
    return z.NEVER;
  });

export const problemShape = z
  .object({ line: z.int(), column: z.int(), message: z.string(), severity: z.enum(["error", "warning"]) })
  .meta({ id: "FileProblem" });

export const savedShape = z.object({ name: z.string(), revision: z.int(), created: z.boolean(), changed: z.boolean() });

export const IDEMPOTENCY_KEY = { "Idempotency-Key": "A repeat with the same key changes nothing more" };

export const refuseBackwards = z.refine<{ since?: number | undefined; until?: number | undefined }>(
  ({ since, until }) => since === undefined || since <= (until ?? Date.now()),
  { path: ["since"], error: "must be in the past, and before until" },
);
