import type { ServiceContext } from "@switchyard/service";
import type { ExecutorConfig } from "../config.ts";
import type { Backend } from "./backend.ts";

type Context = ServiceContext<ExecutorConfig>;

/** Each is loaded on demand: the Kubernetes client alone is slow to load and large in memory. */
const BACKENDS: Record<string, (context: Context) => Promise<Backend>> = {
  process: async (context) => new (await import("./process/process-backend.ts")).ProcessBackend(context),
  docker: async (context) => new (await import("./docker/docker-backend.ts")).DockerBackend(context),
  kubernetes: async (context) => new (await import("./kubernetes/kubernetes-backend.ts")).KubernetesBackend(context),
};

export const BACKEND_NAMES = Object.keys(BACKENDS);

export function openBackend(context: Context): Promise<Backend> {
  const name = context.settings.executor;
  const open = BACKEND_NAMES.includes(name) ? BACKENDS[name] : undefined;
  if (!open) throw new Error(`there is no executor "${name}"; choose one of ${BACKEND_NAMES.join(", ")}`);
  return open(context);
}
