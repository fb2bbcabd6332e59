import { manifestKeys, manifestOf } from "../family/placement.ts";
import type { Scope } from "../family/scope.ts";
import { at, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";

const POD_KEYS = [
  "resources",
  "nodeSelector",
  "tolerations",
  "affinity",
  "labels",
  "annotations",
  "serviceAccountName",
  "runtimeClassName",
  "hostUsers",
  "secrets",
];
const SECURITY_KEYS = [
  "runAsNonRoot",
  "allowPrivilegeEscalation",
  "readOnlyRootFilesystem",
  "capabilities",
  "seccompProfile",
];
const SHARED_FILES = "the executor sets the group that a stage's steps share their files through";

/** The keys of a native container that `backend_options` stands for. */
export function backendOptionsOf(options: Written, scope: Scope): NativeMap {
  options.checkKeys(["kubernetes", "docker"], { unknown: "warning" });
  const [docker, pod] = [options.get("docker"), options.get("kubernetes")];
  docker.checkKeys(["user"]);
  pod.checkKeys([...POD_KEYS, "securityContext"], { ignored: { workspaceVolume: "every step has the workspace" } });
  const security = pod.get("securityContext");
  security.checkKeys([...SECURITY_KEYS, "apparmorProfile", "privileged", "runAsUser", "runAsGroup"], {
    ignored: { fsGroup: SHARED_FILES, fsGroupChangePolicy: SHARED_FILES },
  });
  const [user, group] = scope.fixed(docker.get("user")).text()?.split(":") ?? [];
  const securityContext = unlessEmpty({
    ...manifestKeys(security, SECURITY_KEYS, scope),
    appArmorProfile: manifestOf(security.get("apparmorProfile"), scope),
  });
  return {
    user: scope.text(security.get("runAsUser")) ?? at(docker.get("user"), user),
    group: scope.text(security.get("runAsGroup")) ?? at(docker.get("user"), group),
    ...(scope.fixed(security.get("privileged")).flag() && { privileged: true }),
    kubernetes: at(pod, unlessEmpty({ ...manifestKeys(pod, POD_KEYS, scope), securityContext })),
  };
}
