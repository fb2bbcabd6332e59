import { durationSetting, sizeSetting } from "@switchyard/service";
import { z } from "zod";
import { dockerSettingsSchema } from "./backends/docker/settings.ts";
import { kubernetesSettingsSchema } from "./backends/kubernetes/settings.ts";
import { poolSettingsSchema } from "./pool.ts";

const cacheSettingsSchema = z.strictObject({
  expiry: durationSetting.prefault("7d"),
  maxSize: sizeSetting.prefault("2GiB"),
  totalSize: sizeSetting.prefault("10GiB"),
});

export const configShape = {
  pool: poolSettingsSchema.prefault({}),
  docker: dockerSettingsSchema.prefault({}),
  kubernetes: kubernetesSettingsSchema.prefault({}),
  cache: cacheSettingsSchema.prefault({}),
};

export type CacheSettings = z.infer<typeof cacheSettingsSchema>;
export type ExecutorConfig = z.infer<z.ZodObject<typeof configShape>>;
