import { posix } from "node:path";
import type { V1Container, V1Probe, V1ResourceRequirements, V1Volume } from "@kubernetes/client-node";
import type { Step } from "../backend.ts";
import { placesOf, SCRIPT_FILE, startFolderOf, workdirOf } from "../containers/layout.ts";
import { IDLE, probePorts, TERMINATE_ALL, wrapper } from "../containers/scripts.ts";
import { environmentOf, interpreterOf } from "../runtime.ts";
import { HELPER_CONTAINER, outputsMarkOf, STEP_CONTAINER } from "./names.ts";
import { containerSecurity, fileGroupOf, helperUserOf, type Placement } from "./placement.ts";
import { clusterSecrets } from "./pod-options.ts";
import { OUTPUTS_MOUNT, STAGE_MOUNT, stepMounts } from "./volumes.ts";

/** Well under the kernel's 128 KiB for one argument. A longer script is mounted from the step's Secret. */
const LONGEST_INLINE_SCRIPT = 32 * 1024;
const PULL_POLICIES = { always: "Always", never: "Never", "if-not-exists": "IfNotPresent" };
const SIDECAR_RESOURCES = { requests: { cpu: "10m", memory: "32Mi" }, limits: { cpu: "500m", memory: "128Mi" } };
const PROBE_TIMES: V1Probe = { periodSeconds: 1, timeoutSeconds: 3 };

export interface PodContents {
  containers: V1Container[];
  volumes: V1Volume[];
  /** What the step's Secret must hold. */
  secretData: Record<string, string>;
}

/** Kubernetes expands `$(NAME)` and turns `$$` into `$` in commands, arguments and variables. */
const literal = (text: string): string => text.replaceAll("$", "$$$$");

/** A script needs no sidecar: its wrapper holds the outputs, and the kubelet can probe one port. */
export const needsSidecar = ({ script, background }: Step): boolean =>
  background ? background.ports.length > 1 : !script;

export function stepContents(step: Step, placement: Placement): PodContents {
  const { container, script, background, workspace } = step;
  const { mounts, volumes } = stepMounts(step);
  const fromCluster = clusterSecrets(step);
  mounts.push(...fromCluster.mounts);
  volumes.push(...fromCluster.volumes);
  const secretData: Record<string, string> = {};
  const env = environmentOf(step.env, placesOf(step)).map(({ name, value, secret }, index) => {
    if (!secret) return { name, value: literal(value) };
    secretData[`env-${index}`] = value;
    return { name, valueFrom: { secretKeyRef: { name: placement.jobName, key: `env-${index}` } } };
  });
  const [onlyPort, ...morePorts] = background?.ports ?? [];
  const main: V1Container = {
    name: STEP_CONTAINER,
    image: container.image ?? placement.defaultImage,
    imagePullPolicy: container.pull && PULL_POLICIES[container.pull],
    env: [...env, ...fromCluster.env],
    ...(fromCluster.envFrom.length > 0 && { envFrom: fromCluster.envFrom }),
    stdin: step.stdio,
    workingDir: startFolderOf(step),
    resources: resourcesOf(step, placement),
    securityContext: containerSecurity(container, placement),
    volumeMounts: mounts,
    ...(onlyPort && morePorts.length === 0 && { readinessProbe: { tcpSocket: { port: onlyPort }, ...PROBE_TIMES } }),
  };
  if (script) {
    const isInline = Buffer.byteLength(script.text) <= LONGEST_INLINE_SCRIPT;
    if (!isInline) {
      secretData.script = script.text;
      volumes.push({
        name: "script",
        secret: { secretName: placement.jobName, items: [{ key: "script", path: "script" }] },
      });
      mounts.push({ name: "script", mountPath: posix.dirname(SCRIPT_FILE), readOnly: true });
    }
    const folders = mounts.filter(({ name }) => name === STAGE_MOUNT.name).map(({ mountPath }) => mountPath);
    const text = wrapper({
      workdir: workdirOf(step),
      stdio: step.stdio,
      share: workspace.shared ? { folders, group: fileGroupOf(placement.settings) } : undefined,
      outputsMark: background ? undefined : outputsMarkOf(placement.jobName),
    });
    main.command = ["sh", "-c", text, "switchyard"].map(literal);
    main.args = [...interpreterOf(script), ...(isInline ? ["-c", script.text] : [SCRIPT_FILE])].map(literal);
    main.lifecycle = { preStop: { exec: { command: ["sh", "-c", TERMINATE_ALL] } } };
  } else {
    main.command = container.entrypoint?.map(literal);
    main.args = container.args?.map(literal);
  }
  return { containers: needsSidecar(step) ? [main, sidecar(step, placement)] : [main], volumes, secretData };
}

/** A pod that only waits for commands, with the whole of the stage's volume. */
export function shellContents(_step: Step, placement: Placement): PodContents {
  const container = { ...idle(placement), name: STEP_CONTAINER, resources: placement.settings.resources };
  return { containers: [container], volumes: [], secretData: {} };
}

function idle(placement: Placement): V1Container {
  return {
    name: HELPER_CONTAINER,
    image: placement.defaultImage,
    command: ["sh", "-c", IDLE],
    securityContext: containerSecurity({ user: helperUserOf(placement) }, placement),
    volumeMounts: [STAGE_MOUNT, OUTPUTS_MOUNT],
  };
}

function sidecar({ background }: Step, placement: Placement): V1Container {
  return {
    ...idle(placement),
    resources: SIDECAR_RESOURCES,
    ...(background && {
      env: [{ name: "POD_IP", valueFrom: { fieldRef: { fieldPath: "status.podIP" } } }],
      readinessProbe: { exec: { command: ["bash", "-c", probePorts("$POD_IP", background.ports)] }, ...PROBE_TIMES },
    }),
  };
}

/** What a step asks for by `cpu` and `memory` is both its request and its limit. */
function resourcesOf({ container }: Step, { settings }: Placement): V1ResourceRequirements {
  const asked = {
    ...(container.cpuMillis && { cpu: `${container.cpuMillis}m` }),
    ...(container.memoryBytes && { memory: `${Math.ceil(container.memoryBytes / 1024)}Ki` }),
  };
  const { requests, limits } = container.kubernetes?.resources ?? {};
  // The cluster refuses a request above its limit, so an amount that the step names drops both of the operator's.
  const unnamed = (amounts: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(amounts).filter(([name]) => !(name in { ...requests, ...limits })));
  return {
    requests: { ...unnamed(settings.resources.requests), ...asked, ...requests },
    limits: { ...unnamed(settings.resources.limits), ...asked, ...limits },
  };
}
