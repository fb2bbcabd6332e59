import { GUARDED_POD_OPTIONS } from "@switchyard/bus";
import { durationSetting } from "@switchyard/service";
import { z } from "zod";

const textMap = z.record(z.string(), z.string());
const names = z.array(z.string()).default([]);
const quantity = z
  .union([z.string(), z.number()])
  .transform(String)
  .pipe(z.string().regex(/^\d+(\.\d+)?([mkMGT]|[KMGT]i)?$/, "must be a Kubernetes quantity, such as 500m or 1Gi"));
const amounts = z.record(z.string(), quantity).default({});
/** Passed on as it is; the API server checks it. */
const passedOn = z.record(z.string(), z.unknown());

const tolerationSchema = z.strictObject({
  key: z.string().optional(),
  operator: z.enum(["Equal", "Exists"]).optional(),
  value: z.string().optional(),
  effect: z.enum(["NoSchedule", "PreferNoSchedule", "NoExecute"]).optional(),
  tolerationSeconds: z.int().optional(),
});

export const kubernetesSettingsSchema = z.strictObject({
  labels: textMap.default({}),
  annotations: textMap.default({}),
  nodeSelector: textMap.default({}),
  tolerations: z.array(tolerationSchema).default([]),
  serviceAccount: z.string().optional(),
  imagePullSecrets: names,
  resources: z.strictObject({ requests: amounts, limits: amounts }).prefault({}),
  storage: z
    .strictObject({
      class: z.string().optional(),
      size: quantity.default("10Gi"),
      accessMode: z.enum(["ReadWriteOnce", "ReadWriteMany"]).default("ReadWriteOnce"),
    })
    .prefault({}),
  /** `auto` follows the namespace's Pod Security label. */
  podSecurity: z.enum(["auto", "restricted", "baseline"]).default("auto"),
  podSecurityContext: passedOn.default({}),
  securityContext: passedOn.default({}),
  allow: z
    .strictObject({
      privilegedImages: names,
      privilegedPlugins: names,
      hostPaths: names,
      claims: names,
      configMaps: names,
      namespaces: names,
      serviceAccounts: names,
      secrets: names,
      podOptions: z.array(z.enum(GUARDED_POD_OPTIONS)).default([]),
    })
    .prefault({}),
  pullTimeout: durationSetting.prefault("30s"),
  schedulingTimeout: durationSetting.prefault("10m"),
  relistInterval: durationSetting.prefault("1m"),
});

export type KubernetesSettings = z.infer<typeof kubernetesSettingsSchema>;
