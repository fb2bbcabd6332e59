import type { CallToolResult } from "@modelcontextprotocol/server";
import { z } from "zod";
import { ToolError } from "./api-port.ts";
import { compactText } from "./compact.ts";
import { RESOURCE_TYPES, type ResourceType } from "./resource-types.ts";

export const idArgument = z.string().min(1).describe("A name, or a run's or event's id");

/** One of the resource types that have what a tool needs. */
export const typeArgument = (has: (type: ResourceType) => unknown): z.ZodEnum<Record<string, string>> =>
  z.enum(Object.entries(RESOURCE_TYPES).flatMap(([name, type]) => (has(type) ? name : [])));

export function typeNamed(name: string): ResourceType {
  const type = Object.hasOwn(RESOURCE_TYPES, name) ? RESOURCE_TYPES[name] : undefined;
  if (!type) throw new ToolError(`there is no resource type "${name}"`);
  return type;
}

/** What `work` throws, the SDK turns into a result with `isError`. */
export async function answer(work: () => Promise<object | string>): Promise<CallToolResult> {
  const result = await work();
  return { content: [{ type: "text", text: typeof result === "string" ? result : compactText(result) }] };
}
