import { ApiException, AuthorizationV1Api, CoreV1Api, KubeConfig, StorageV1Api } from "@kubernetes/client-node";
import { z } from "zod";
import { variable } from "../server/environment.ts";
import { attempt, type Finding, finding } from "./finding.ts";

/** The executor's Role: `resource[/subresource][.group]`, with its verbs. */
const RIGHTS: Record<string, string[]> = {
  "jobs.batch": ["create", "get", "list", "patch", "delete"],
  pods: ["list", "watch", "delete"],
  "pods/log": ["get"],
  "pods/exec": ["create", "get"],
  "pods/attach": ["create", "get"],
  secrets: ["create", "get", "list", "delete"],
  persistentvolumeclaims: ["create", "get", "list", "delete"],
  events: ["list"],
  namespaces: ["get"],
};

const settingsSchema = z.object({
  storage: z.object({ class: z.string().optional(), size: z.string(), accessMode: z.string() }),
  allow: z.object({ namespaces: z.array(z.string()) }),
});

export async function clusterFindings(section: unknown): Promise<Finding[]> {
  const { storage, allow } = settingsSchema.parse(section);
  const config = new KubeConfig();
  config.loadFromDefault();
  const own =
    variable("SWITCHYARD_NAMESPACE") ?? config.getContextObject(config.getCurrentContext())?.namespace ?? "default";
  const rights = await Promise.all(
    [...new Set([own, ...allow.namespaces])].map((namespace) => rightsIn(config, namespace)),
  );
  return [...rights, ...(await attempt("step storage", async () => [await storageIn(config, own, storage)]))];
}

async function rightsIn(config: KubeConfig, namespace: string): Promise<Finding> {
  const api = config.makeApiClient(AuthorizationV1Api);
  const reviews = Object.entries(RIGHTS).flatMap(([what, verbs]) =>
    verbs.map(async (verb) => {
      const [path = "", group = ""] = what.split(".");
      const [resource, subresource] = path.split("/");
      const body = { spec: { resourceAttributes: { namespace, group, resource, subresource, verb } } };
      return (await api.createSelfSubjectAccessReview({ body })).status?.allowed ? [] : `${verb} ${what}`;
    }),
  );
  const missing = (await Promise.all(reviews)).flat();
  if (missing.length === 0) return finding("cluster rights", "ok", `has all that steps need in ${namespace}`);
  return finding(
    "cluster rights",
    "failed",
    `in ${namespace} it may not: ${missing.join(", ")}; grant the executor's Role`,
  );
}

/** Asks for a stage's claim as a dry run, which shows the default class and meets any quota. */
async function storageIn(
  config: KubeConfig,
  namespace: string,
  storage: z.infer<typeof settingsSchema>["storage"],
): Promise<Finding> {
  const spec = {
    storageClassName: storage.class,
    accessModes: [storage.accessMode],
    resources: { requests: { storage: storage.size } },
  };
  const body = { metadata: { generateName: "switchyard-doctor-" }, spec };
  const claim = await config
    .makeApiClient(CoreV1Api)
    .createNamespacedPersistentVolumeClaim({ namespace, body, dryRun: "All" })
    .catch(explained);
  const name = claim.spec?.storageClassName;
  if (!name)
    return finding("step storage", "failed", "the cluster has no default storage class; set kubernetes.storage.class");
  const status = await config
    .makeApiClient(StorageV1Api)
    .readStorageClass({ name })
    .then(
      () => 200,
      (error) => error.code,
    );
  if (status === 404) return finding("step storage", "failed", `there is no storage class "${name}"`);
  const doubt = storage.class && status !== 200 ? ", though it may not look whether that class exists" : "";
  return finding("step storage", "ok", `a claim of ${storage.size} in class "${name}" is admitted${doubt}`);
}

function explained(error: unknown): never {
  if (!(error instanceof ApiException)) throw error;
  throw new Error(z.object({ message: z.string() }).parse(JSON.parse(error.body)).message);
}
