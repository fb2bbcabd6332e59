import { z } from "zod";

// The parts of the API server's objects that we read. The rest is dropped, which keeps the pod cache small.

const text = z.string().optional();
const textMap = z.record(z.string(), z.string()).default({});

export const objectSchema = z.object({
  metadata: z.object({
    name: z.string(),
    uid: z.string(),
    labels: textMap,
    annotations: textMap,
    deletionTimestamp: z.string().nullish(),
  }),
});

const conditionsSchema = z
  .array(z.object({ type: z.string(), status: z.string(), reason: text, message: text }))
  .default([]);

const containerStatusSchema = z.object({
  name: z.string(),
  ready: z.boolean().optional(),
  state: z
    .object({
      waiting: z.object({ reason: text, message: text }).optional(),
      running: z.object({}).optional(),
      terminated: z.object({ exitCode: z.int(), reason: text, message: text }).optional(),
    })
    .default({}),
});

export const podSchema = objectSchema.extend({
  spec: z.object({
    nodeName: text,
    containers: z.array(
      z.object({ name: z.string(), image: text, resources: z.object({ limits: textMap }).prefault({}) }),
    ),
  }),
  status: z
    .object({
      phase: text,
      reason: text,
      message: text,
      podIP: text,
      conditions: conditionsSchema,
      containerStatuses: z.array(containerStatusSchema).default([]),
    })
    .prefault({}),
});

export const jobSchema = objectSchema.extend({
  spec: z.object({ suspend: z.boolean().optional() }),
  status: z
    .object({ failed: z.int().optional(), succeeded: z.int().optional(), conditions: conditionsSchema })
    .prefault({}),
});

export const eventSchema = z.object({ type: text, reason: text, message: text, lastTimestamp: z.string().nullish() });

export type Pod = z.infer<typeof podSchema>;
export type Job = z.infer<typeof jobSchema>;
export type ClusterEvent = z.infer<typeof eventSchema>;
export type ContainerStatus = z.infer<typeof containerStatusSchema>;
