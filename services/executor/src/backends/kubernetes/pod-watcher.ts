import { createInterface } from "node:readline";
import { z } from "zod";
import { pause } from "../../repeat.ts";
import { LABELS } from "../containers/names.ts";
import { type KubernetesApi, pathOf } from "./api.ts";
import { type Pod, podSchema } from "./objects.ts";

const RETRY_DELAY_MS = 1000;

const listSchema = z.object({ metadata: z.object({ resourceVersion: z.string() }), items: z.array(podSchema) });
const changeSchema = z.object({ type: z.string(), object: z.unknown() });

/** `isGone` comes with the pod as it was last seen. */
type Listener = (pod: Pod, isGone: boolean) => void;

interface WatcherOptions {
  api: KubernetesApi;
  namespace: string;
  installation: string;
  relistMs: number;
}

/** One watch for all of a namespace's step pods. It starts again from a new list on a timer: a watch can go quiet. */
export class PodWatcher {
  /** Why the last list failed, if it did. */
  problem: unknown;
  private readonly pods = new Map<string, Pod>();
  private readonly listeners = new Map<string, Set<Listener>>();
  private readonly closing = new AbortController();
  private watching: AbortController | undefined;

  constructor(private readonly options: WatcherOptions) {
    void this.keepWatching();
  }

  /** Tells of a Job's pod now, if it is known, and at each change. Gives a function that ends that. */
  subscribe(jobName: string, listener: Listener): () => void {
    const listeners = this.listeners.get(jobName) ?? new Set();
    this.listeners.set(jobName, listeners.add(listener));
    const known = this.pods.get(jobName);
    if (known) listener(known, false);
    return () => {
      listeners.delete(listener);
      if (listeners.size === 0) this.listeners.delete(jobName);
    };
  }

  close(): void {
    this.closing.abort();
    this.watching?.abort();
  }

  private async keepWatching(): Promise<void> {
    while (!this.closing.signal.aborted) {
      const watching = new AbortController();
      this.watching = watching;
      const timer = setTimeout(() => watching.abort(), this.options.relistMs);
      await this.listAndWatch(watching.signal).catch((error) => {
        if (!watching.signal.aborted) this.problem = error;
      });
      clearTimeout(timer);
      if (!watching.signal.aborted) await pause(RETRY_DELAY_MS, this.closing.signal);
      watching.abort();
    }
  }

  private async listAndWatch(signal: AbortSignal): Promise<void> {
    const { api, namespace, installation } = this.options;
    const path = pathOf(namespace, "pods");
    const query = { labelSelector: `${LABELS.installation}=${installation}` };
    const { metadata, items } = await api.call("GET", path, listSchema, { query });
    const present = new Set(items.map((pod) => pod.metadata.uid));
    for (const pod of this.pods.values()) if (!present.has(pod.metadata.uid)) this.apply(pod, true);
    for (const pod of items) this.apply(pod, false);
    const changes = await api.stream(
      path,
      { ...query, watch: "true", resourceVersion: metadata.resourceVersion },
      signal,
    );
    this.problem = undefined;
    for await (const line of createInterface({ input: changes, signal })) {
      const { type, object } = changeSchema.parse(JSON.parse(line));
      if (type === "ERROR") return;
      this.apply(podSchema.parse(object), type === "DELETED");
    }
  }

  private apply(pod: Pod, isGone: boolean): void {
    const jobName = pod.metadata.labels[LABELS.job] ?? "";
    if (isGone) this.pods.delete(jobName);
    else this.pods.set(jobName, pod);
    for (const listener of this.listeners.get(jobName) ?? []) listener(pod, isGone);
  }
}
