import type { Catalogue } from "@switchyard/events";
import { onJsonSchema } from "@switchyard/triggers";
import { z } from "zod";
import { documentSchema } from "./document.ts";

/** The shape of a pipeline or template file, for editors. Draft 7 is the one that they all read. */
export function pipelineJsonSchema(catalogue?: Catalogue): object {
  const schema = z.toJSONSchema(documentSchema, { target: "draft-7", io: "input", unrepresentable: "any" });
  const generated = schema.definitions;
  const definitions = { ...(typeof generated === "object" ? generated : {}), on: onJsonSchema(catalogue) };
  return { title: "Switchyard pipeline", ...schema, definitions };
}
