import type {
  V1Affinity,
  V1HostAlias,
  V1PodSecurityContext,
  V1PodSpec,
  V1SecurityContext,
} from "@kubernetes/client-node";
import type { Step } from "../backend.ts";
import { FILE_GROUP } from "../containers/layout.ts";
import { LABELS } from "../containers/names.ts";
import type { KubernetesSettings } from "./settings.ts";

const ARCH_LABEL = "kubernetes.io/arch";
/** The user where the image's own may not be root. */
const RESTRICTED_USER = 1000;

/** All that a step's manifests depend on beside the step. */
export interface Placement {
  installation: string;
  settings: KubernetesSettings;
  defaultImage: string;
  jobName: string;
  stageId: string;
  isRestricted: boolean;
  /** The node that the stage's claim was made for, once there is one. */
  claimNode?: string;
  /** The addresses of the stage's background steps. */
  neighbours: V1HostAlias[];
  now: number;
}

export function scheduling(
  step: Step,
  placement: Placement,
): Pick<V1PodSpec, "nodeSelector" | "tolerations" | "affinity"> {
  const { settings } = placement;
  const { os, arch } = step.platform;
  const asked = step.container.kubernetes ?? {};
  const nodeSelector: Record<string, string> = {
    ...asked.nodeSelector,
    ...settings.nodeSelector,
    ...(os && { "kubernetes.io/os": os }),
    ...(arch && { [ARCH_LABEL]: arch }),
  };
  const value = nodeSelector[ARCH_LABEL];
  const ownTaint = value ? [{ key: ARCH_LABEL, operator: "Equal", value, effect: "NoSchedule" }] : [];
  const needsOneNode = step.workspace.shared && settings.storage.accessMode === "ReadWriteOnce";
  return {
    nodeSelector,
    tolerations: [...settings.tolerations, ...(asked.tolerations ?? []), ...ownTaint],
    affinity: needsOneNode ? sameNode(placement, asked.affinity) : asked.affinity,
  };
}

/** The scheduler lets the first of a group of pods that require each other go anywhere, and holds the rest to it. */
function sameNode({ stageId, claimNode }: Placement, own: V1Affinity = {}): V1Affinity {
  const together = {
    labelSelector: { matchLabels: { [LABELS.stage]: stageId } },
    topologyKey: "kubernetes.io/hostname",
  };
  const preference = { matchFields: [{ key: "metadata.name", operator: "In", values: [claimNode ?? ""] }] };
  return {
    ...own,
    podAffinity: {
      ...own.podAffinity,
      requiredDuringSchedulingIgnoredDuringExecution: [
        together,
        ...(own.podAffinity?.requiredDuringSchedulingIgnoredDuringExecution ?? []),
      ],
    },
    // Ended pods no longer count, and moving a disk to another node is slow.
    ...(claimNode && {
      nodeAffinity: {
        preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 100, preference }],
        ...own.nodeAffinity,
      },
    }),
  };
}

export const fileGroupOf = ({ podSecurityContext: { fsGroup } }: KubernetesSettings): number =>
  typeof fsGroup === "number" ? fsGroup : FILE_GROUP;

/** Root where steps may be root, since a helper handles the files of all of them. */
export function helperUserOf({ settings, isRestricted }: Placement): number | undefined {
  const { runAsUser, runAsNonRoot } = { ...settings.podSecurityContext, ...settings.securityContext };
  return isRestricted || runAsNonRoot || runAsUser !== undefined ? undefined : 0;
}

export function podSecurity({ settings, isRestricted }: Placement): V1PodSecurityContext {
  return {
    fsGroup: FILE_GROUP,
    fsGroupChangePolicy: "OnRootMismatch",
    ...(isRestricted && { runAsNonRoot: true, runAsUser: RESTRICTED_USER, seccompProfile: { type: "RuntimeDefault" } }),
    ...settings.podSecurityContext,
  };
}

export function containerSecurity(asked: Step["container"], { settings, isRestricted }: Placement): V1SecurityContext {
  return {
    ...tightening(asked.kubernetes?.securityContext),
    ...(isRestricted && { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } }),
    ...settings.securityContext,
    ...(asked.user !== undefined && { runAsUser: asked.user }),
    ...(asked.group !== undefined && { runAsGroup: asked.group }),
    ...(asked.privileged && { privileged: true, allowPrivilegeEscalation: true }),
  };
}

/** A step can only make its container stricter than the pod is. */
function tightening({ runAsNonRoot, ...rest }: V1SecurityContext = {}): V1SecurityContext {
  return { ...rest, ...(runAsNonRoot && { runAsNonRoot }) };
}
