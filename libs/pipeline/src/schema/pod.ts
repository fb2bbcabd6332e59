import { z } from "zod";
import { keys, mapOf, scalar, settings } from "./common.ts";

const texts = mapOf(scalar);
const profile = keys({ type: z.enum(["RuntimeDefault"]) });

/** In Kubernetes' own spelling, so that they can be copied from a manifest. */
export const podOptions = keys({
  resources: keys({ requests: texts, limits: texts }),
  nodeSelector: texts,
  tolerations: z.array(
    keys({
      key: z.string(),
      operator: z.enum(["Equal", "Exists"]),
      value: scalar,
      effect: z.enum(["NoSchedule", "PreferNoSchedule", "NoExecute"]),
      tolerationSeconds: z.int(),
    }),
  ),
  affinity: keys({ nodeAffinity: settings, podAffinity: settings, podAntiAffinity: settings }),
  labels: texts,
  annotations: texts,
  serviceAccountName: z.string(),
  runtimeClassName: z.string(),
  hostUsers: z.boolean(),
  securityContext: keys({
    runAsNonRoot: z.boolean(),
    allowPrivilegeEscalation: z.boolean(),
    readOnlyRootFilesystem: z.boolean(),
    capabilities: keys({ drop: z.array(z.string()) }),
    seccompProfile: profile,
    appArmorProfile: profile,
  }),
  secrets: z
    .array(keys({ name: z.string(), key: z.string(), target: keys({ env: z.string(), file: z.string() }) }))
    .describe("Secrets of the cluster, as variables or files."),
})
  .describe("Settings of the step's pod. Some need the operator's allow-list.")
  .meta({ id: "pod" });

export type PodDocument = z.infer<typeof podOptions>;
