import { posix } from "node:path";
import type { V1EnvFromSource, V1EnvVar, V1Volume, V1VolumeMount } from "@kubernetes/client-node";
import { GUARDED_POD_OPTIONS } from "@switchyard/bus";
import { type Step, StepFailure } from "../backend.ts";
import { isListed, notAllowed } from "../containers/allow-list.ts";
import type { KubernetesSettings } from "./settings.ts";

/** Throws `StepFailure` for the first of the step's own pod settings that the operator has not allowed. */
export function admitPodOptions({ container: { kubernetes: asked = {} } }: Step, { allow }: KubernetesSettings): void {
  const option = GUARDED_POD_OPTIONS.find((name) => asked[name] !== undefined && !allow.podOptions.includes(name));
  if (option) throw notAllowed(`setting "${option}"`, "kubernetes.allow.podOptions");
  const account = asked.serviceAccountName;
  if (account !== undefined && !isListed(account, allow.serviceAccounts))
    throw notAllowed(`the service account ${account}`, "kubernetes.allow.serviceAccounts");
  for (const { name } of asked.secrets ?? []) {
    if (!isListed(name, allow.secrets)) throw notAllowed(`the Secret ${name}`, "kubernetes.allow.secrets");
  }
  const own = Object.keys({ ...asked.labels, ...asked.annotations }).find((key) => key.startsWith("switchyard/"));
  if (own) throw new StepFailure(`a step cannot set ${own}`, "authorization");
}

export interface ClusterSecrets {
  env: V1EnvVar[];
  envFrom: V1EnvFromSource[];
  volumes: V1Volume[];
  mounts: V1VolumeMount[];
}

/** A Secret with a `file` is mounted. Otherwise its `key` is one variable, or else each of its keys is. */
export function clusterSecrets({ container }: Step): ClusterSecrets {
  const found: ClusterSecrets = { env: [], envFrom: [], volumes: [], mounts: [] };
  for (const [index, { name, key, env, file }] of (container.kubernetes?.secrets ?? []).entries()) {
    if (file !== undefined) {
      found.volumes.push({ name: `secret-${index}`, secret: { secretName: name } });
      found.mounts.push({ name: `secret-${index}`, mountPath: posix.normalize(file), subPath: key, readOnly: true });
    } else if (key === undefined) found.envFrom.push({ secretRef: { name } });
    else found.env.push({ name: env ?? key.toUpperCase(), valueFrom: { secretKeyRef: { name, key } } });
  }
  return found;
}
