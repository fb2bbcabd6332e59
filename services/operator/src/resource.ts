import type { Resource } from "@switchyard/bus";
import { z } from "zod";

const conditionSchema = z.object({
  type: z.string(),
  status: z.string(),
  reason: z.string(),
  message: z.string(),
  lastTransitionTime: z.string(),
  observedGeneration: z.number().optional(),
});

const statusSchema = z.object({
  observedGeneration: z.number().optional(),
  conditions: z.array(conditionSchema).optional(),
  /** The name in Switchyard's API. */
  storedAs: z.string().optional(),
  revision: z.number().optional(),
  events: z.string().optional(),
  problems: z.array(z.object({ path: z.string(), severity: z.string(), message: z.string() })).optional(),
  lastRun: z.object({ id: z.string(), number: z.number(), status: z.string(), createdAt: z.string() }).optional(),
});

export const pipelineResourceSchema = z.object({
  metadata: z.object({ namespace: z.string(), name: z.string(), uid: z.string(), generation: z.number() }),
  spec: z.record(z.string(), z.unknown()).default({}),
  status: statusSchema.default({}),
});

export type PipelineResource = z.infer<typeof pipelineResourceSchema>;
export type PipelineStatus = z.infer<typeof statusSchema>;
export type SpecProblem = NonNullable<PipelineStatus["problems"]>[number];

/** A namespace has no dot, so no two resources share a name. */
export const storedName = ({ namespace, name }: Resource): string => `${namespace}.${name}`;
