import { durationSetting, sizeSetting } from "@switchyard/service";
import { z } from "zod";
import { kubernetesSettingsSchema } from "./backends/kubernetes/settings.ts";

const cacheSettingsSchema = z.strictObject({
  expiry: durationSetting.prefault("7d"),
  maxSize: sizeSetting.prefault("2GiB"),
  totalSize: sizeSetting.prefault("10GiB"),
});

export const configShape = {
  kubernetes: kubernetesSettingsSchema.prefault({}),
  cache: cacheSettingsSchema.prefault({}),
};

export type CacheSettings = z.infer<typeof cacheSettingsSchema>;
export type ExecutorConfig = z.infer<z.ZodObject<typeof configShape>>;
