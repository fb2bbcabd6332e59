import { isJsonObject, type JsonObject } from "@switchyard/values";
import { z } from "zod";

const jsonObject = z.custom<JsonObject>(isJsonObject, "expected an object");

/** What a payload can leave out, and its sender's API can tell. */
const lookupSchema = z.enum(["pullRequest", "commit", "files", "writer", "execution"]);

export const envelopeSchema = z.object({
  v: z.literal(1),
  id: z.string(),
  type: z.string(),
  source: z.string(),
  receivedAt: z.iso.datetime(),
  /** The normalised fields that filters and `trigger.*` read. */
  trigger: jsonObject,
  /** Request headers by lower-case name, without credentials. */
  headers: z.record(z.string(), z.string()),
  /** The body's JSON text as it arrived. */
  payload: z.string(),
  /** The forge that delivered it. Only such an event makes a stage clone without being told to. */
  forge: z.string().optional(),
  /** The connector of its source: for cloning, for lookups and for results sent back. */
  connector: z.string().optional(),
  /** What to ask through the connector before deciding. */
  lookups: z.array(lookupSchema).optional(),
  /** It was worked out from another event, as a mention is from a comment. */
  derived: z.boolean().optional(),
  /** The token that posted it to `/hooks/events`. */
  sentBy: z.string().optional(),
  /** A tick of this pipeline's schedule, which starts no other pipeline. */
  tickOf: z.string().optional(),
  /** Its actor is the identity under which runs push and comment. */
  byOwnIdentity: z.boolean().optional(),
  /** The runs that led to it, oldest first. */
  causes: z.array(z.object({ pipeline: z.string(), runId: z.string() })).optional(),
  /** A copy of the event `of`, which a person asked for. With `pipeline`, it starts no other. */
  replay: z.object({ of: z.string(), by: z.string(), pipeline: z.string().optional() }).optional(),
  /** A manual start: only this pipeline runs, whatever its `on:` says. */
  manual: z.object({ pipeline: z.string(), inputs: jsonObject }).optional(),
});

export type Envelope = z.infer<typeof envelopeSchema>;
export type Lookup = z.infer<typeof lookupSchema>;
