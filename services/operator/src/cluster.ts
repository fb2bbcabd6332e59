import { setTimeout as sleep } from "node:timers/promises";
import { ApiException, CustomObjectsApi, KubeConfig, Watch } from "@kubernetes/client-node";
import type { Resource } from "@switchyard/bus";
import { z } from "zod";
import { type PipelineResource, type PipelineStatus, pipelineResourceSchema } from "./resource.ts";

const KIND = { group: "switchyard.dev", version: "v1", plural: "pipelines" };
const CALL_TIMEOUT_MS = 20_000;

const listSchema = z.object({
  metadata: z.object({ resourceVersion: z.string() }),
  items: z.array(pipelineResourceSchema),
});

/** The Pipeline resources of the cluster. A namespace of `undefined` stands for all of them. */
export class Cluster {
  private readonly config = new KubeConfig();
  private readonly api: CustomObjectsApi;

  constructor() {
    this.config.loadFromDefault();
    this.api = this.config.makeApiClient(CustomObjectsApi);
  }

  async list(namespace: string | undefined): Promise<z.infer<typeof listSchema>> {
    const { api } = this;
    const call = namespace ? api.listNamespacedCustomObject({ ...KIND, namespace }) : api.listClusterCustomObject(KIND);
    return listSchema.parse(await inTime(call));
  }

  /** Reports the changes after `resourceVersion`, until the watch ends or `signal` aborts. */
  async watch(
    namespace: string | undefined,
    resourceVersion: string,
    signal: AbortSignal,
    onChange: (resource: PipelineResource, isGone: boolean) => void,
  ): Promise<void> {
    const path = `/apis/${KIND.group}/${KIND.version}${namespace ? `/namespaces/${namespace}` : ""}/${KIND.plural}`;
    let request: Promise<AbortController> | undefined;
    await new Promise((ended) => {
      signal.addEventListener("abort", ended);
      if (signal.aborted) return ended(undefined);
      const onEvent = (type: string, object: unknown): void => {
        const parsed = pipelineResourceSchema.safeParse(object);
        if (parsed.success) onChange(parsed.data, type === "DELETED");
        else ended(undefined); // Such as "too old": the next list puts it right.
      };
      request = new Watch(this.config).watch(path, { resourceVersion }, onEvent, ended);
      request.catch(ended);
    });
    request?.then((watching) => watching.abort()).catch(() => {});
  }

  async exists({ namespace, name }: Resource): Promise<boolean> {
    return (
      (await inTime(this.api.getNamespacedCustomObject({ ...KIND, namespace, name })).catch(unlessGone)) !== undefined
    );
  }

  async setStatus({ namespace, name }: Resource, value: PipelineStatus): Promise<void> {
    const body = [{ op: "add", path: "/status", value }];
    await inTime(this.api.patchNamespacedCustomObjectStatus({ ...KIND, namespace, name, body })).catch(unlessGone);
  }
}

function unlessGone(error: unknown): undefined {
  if (!(error instanceof ApiException && error.code === 404)) throw error;
}

// The client's calls have no timeout of their own.
async function inTime(call: Promise<unknown>): Promise<unknown> {
  const answered = new AbortController();
  const tooLate = sleep(CALL_TIMEOUT_MS, undefined, { signal: answered.signal, ref: false }).then(() => {
    throw new Error(`the Kubernetes API gave no answer in ${CALL_TIMEOUT_MS / 1000} s`);
  });
  return Promise.race([call, tooLate]).finally(() => answered.abort());
}
