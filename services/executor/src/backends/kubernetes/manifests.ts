import type { V1HostAlias, V1Job, V1ObjectMeta, V1PersistentVolumeClaim, V1Secret } from "@kubernetes/client-node";
import type { Step } from "../backend.ts";
import { HOSTNAME_KEY, hostnameOf, registryOf, STAGE_PREFIX, stageLabels, stepLabels } from "../containers/names.ts";
import { graceSecondsOf } from "../runtime.ts";
import type { PodContents } from "./containers.ts";
import { type Placement, podSecurity, scheduling } from "./placement.ts";
import { OUTPUTS_MOUNT, stageVolume } from "./volumes.ts";

/** The dispatcher times steps out. The cluster's own deadline only ends those that no executor comes back to. */
const DEADLINE_SLACK_SECONDS = 600;

export interface Manifests {
  /** Suspended when there are Secrets: they need its id as their owner, and its pod needs them. */
  job: V1Job;
  secrets: V1Secret[];
}

export function claimManifest(step: Step, placement: Placement): V1PersistentVolumeClaim {
  const { accessMode, size, class: storageClassName } = placement.settings.storage;
  return {
    metadata: { ...stageMetadata(step, placement), name: STAGE_PREFIX + placement.stageId },
    spec: { accessModes: [accessMode], storageClassName, resources: { requests: { storage: size } } },
  };
}

export function jobManifests(step: Step, contents: PodContents, placement: Placement): Manifests {
  const { settings, jobName } = placement;
  const { dns, registry, kubernetes: asked = {} } = step.container;
  const metadata = stepMetadata(step, placement);
  const secrets: V1Secret[] = [];
  const addSecret = (name: string, type: string, stringData: Record<string, string>): number =>
    secrets.push({ metadata: { ...metadata, name }, type, immutable: true, stringData });
  if (Object.keys(contents.secretData).length > 0) addSecret(jobName, "Opaque", contents.secretData);
  const pullSecrets = [...settings.imagePullSecrets];
  if (registry) {
    const auths = { [registryOf(contents.containers[0]?.image ?? "")]: registry };
    addSecret(`${jobName}-registry`, "kubernetes.io/dockerconfigjson", {
      ".dockerconfigjson": JSON.stringify({ auths }),
    });
    pullSecrets.unshift(`${jobName}-registry`);
  }
  const secondsLeft = step.deadline && Math.max(0, Math.ceil((step.deadline - placement.now) / 1000));
  const job: V1Job = {
    metadata: { ...metadata, name: jobName },
    spec: {
      backoffLimit: 0,
      suspend: secrets.length > 0,
      activeDeadlineSeconds: secondsLeft === undefined ? undefined : secondsLeft + DEADLINE_SLACK_SECONDS,
      template: {
        metadata: {
          labels: { ...asked.labels, ...metadata.labels },
          annotations: { ...asked.annotations, ...metadata.annotations },
        },
        spec: {
          restartPolicy: "Never",
          terminationGracePeriodSeconds: graceSecondsOf(step),
          automountServiceAccountToken: false,
          enableServiceLinks: false,
          serviceAccountName: asked.serviceAccountName ?? settings.serviceAccount,
          runtimeClassName: asked.runtimeClassName,
          hostUsers: asked.hostUsers,
          imagePullSecrets: pullSecrets.map((name) => ({ name })),
          securityContext: podSecurity(placement),
          ...scheduling(step, placement),
          hostAliases: hostAliasesOf(step, placement),
          ...(dns?.length && { dnsPolicy: "None", dnsConfig: { nameservers: dns } }),
          containers: contents.containers,
          volumes: [
            stageVolume(step.workspace.shared ? STAGE_PREFIX + placement.stageId : undefined),
            { name: OUTPUTS_MOUNT.name, emptyDir: {} },
            ...contents.volumes,
          ],
        },
      },
    },
  };
  return { job, secrets };
}

function hostAliasesOf({ background, container }: Step, { neighbours }: Placement): V1HostAlias[] {
  return [
    ...(background ? [{ ip: "127.0.0.1", hostnames: [hostnameOf(background.hostname)] }] : []),
    ...neighbours,
    ...(container.extraHosts ?? []).map(({ name, address }) => ({ ip: address, hostnames: [name.toLowerCase()] })),
  ];
}

function stageMetadata(step: Step, { settings, installation }: Placement): V1ObjectMeta {
  return {
    labels: {
      ...settings.labels,
      "app.kubernetes.io/managed-by": "switchyard",
      ...stageLabels(installation, step),
    },
    annotations: {
      ...settings.annotations,
      "switchyard/pipeline-name": step.pipeline,
      "switchyard/stage-name": shown(step.stage),
    },
  };
}

function stepMetadata(step: Step, placement: Placement): V1ObjectMeta {
  const { labels, annotations } = stageMetadata(step, placement);
  return {
    labels: { ...labels, ...stepLabels(placement.installation, step) },
    annotations: {
      // Autoscalers would otherwise move a running step, which ends it.
      "cluster-autoscaler.kubernetes.io/safe-to-evict": "false",
      "karpenter.sh/do-not-disrupt": "true",
      ...annotations,
      "switchyard/step-name": shown(step.name),
      ...(step.background && { [HOSTNAME_KEY]: step.background.hostname }),
    },
  };
}

const shown = (name: string): string => name.slice(0, 1000);
