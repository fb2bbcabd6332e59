import type { CheckedDocument, Input } from "@switchyard/pipeline";
import type { Json } from "@switchyard/values";
import { z } from "zod";
import { anyJson } from "./shapes.ts";

export const inputShape = z.object({
  name: z.string(),
  type: z.string(),
  description: z.string().optional(),
  required: z.boolean(),
  enum: z.array(anyJson).optional(),
  pattern: z.string().optional(),
  hasDefault: z.boolean(),
  default: anyJson.optional().describe("Absent when it holds an expression, or is a secret's"),
});

export type InputView = z.infer<typeof inputShape>;

export function inputViews(document: CheckedDocument | undefined): InputView[] | undefined {
  if (document?.kind !== "pipeline") return undefined;
  return document.plan.inputs.map(({ name, type, description, required, enum: choices, pattern, written }) => ({
    name,
    type,
    description,
    required,
    enum: choices,
    pattern,
    hasDefault: written !== undefined,
    default: type === "secret" ? undefined : constantOf(written),
  }));
}

const constantOf = (data: Input["written"]): Json | undefined => (data?.kind === "constant" ? data.value : undefined);
