import { sizeSetting } from "@switchyard/service";
import { z } from "zod";

const names = z.array(z.string()).default([]);

export const dockerSettingsSchema = z.strictObject({
  network: z.string().default("bridge"),
  labels: z.record(z.string(), z.string()).default({}),
  resources: z.strictObject({ cpu: z.number().positive().optional(), memory: sizeSetting.optional() }).prefault({}),
  allow: z
    .strictObject({ privilegedImages: names, privilegedPlugins: names, hostPaths: names, claims: names })
    .prefault({}),
});

export type DockerSettings = z.infer<typeof dockerSettingsSchema>;
