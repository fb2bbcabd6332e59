import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import type { IncomingMessage } from "node:http";
import { Agent, type RequestOptions, request } from "node:https";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { KubeConfig } from "@kubernetes/client-node";
import { z } from "zod";
import { insist } from "../figures.ts";
import { until } from "./rig.ts";

const CLEAR_AFTER_MS = 1000;
const CREATED = '{"type":"ADDED"';
const VERSION = /"resourceVersion":"(\d+)"/;
const COMPLETE = "Complete";
/** The API server adds these labels, which tie a Job to its own pods. */
const GENERATED_LABEL = /(?:controller-uid|job-name)$/;

const listSchema = z.object({ items: z.array(z.unknown()) });
const metadataSchema = z.object({
  labels: z
    .record(z.string(), z.string())
    .transform((labels) => Object.fromEntries(Object.entries(labels).filter(([name]) => !GENERATED_LABEL.test(name)))),
  annotations: z.unknown(),
});
const manifestSchema = z.object({
  metadata: metadataSchema,
  spec: z.object({
    backoffLimit: z.int(),
    activeDeadlineSeconds: z.int().optional(),
    template: z.object({ metadata: metadataSchema, spec: z.unknown() }),
  }),
});
const changeSchema = z.object({
  object: z.object({
    metadata: z.object({ name: z.string() }),
    status: z.object({ conditions: z.array(z.object({ type: z.string() })).default([]) }),
  }),
});

export interface Manifest {
  metadata?: object;
  spec: object;
}

/** A bare client, with a namespace of its own and a watch on its Jobs. */
export class Cluster {
  readonly namespace = `switchyard-bench-${randomBytes(4).toString("hex")}`;
  /** How many Jobs the watch has seen created. */
  created = 0;
  /** `created`, and the name of each Job that completes. */
  readonly news = new EventEmitter();
  private readonly agent = new Agent({ keepAlive: true, maxSockets: 65 });
  private readonly jobs = `/apis/batch/v1/namespaces/${this.namespace}/jobs`;

  private constructor(
    private readonly server: string,
    private readonly credentials: RequestOptions,
    readonly image: string,
  ) {}

  /** Only the cluster that KUBECONFIG names, never the one that someone happens to be logged in to. */
  static async use<T>(work: (cluster: Cluster) => Promise<T>): Promise<T> {
    const { KUBECONFIG: file, SWITCHYARD_DEFAULT_IMAGE: image } = process.env;
    insist(file && image, "KUBECONFIG and SWITCHYARD_DEFAULT_IMAGE to name a cluster to load, and an image with sh");
    const [config, credentials] = [new KubeConfig(), {}];
    config.loadFromFile(file);
    await config.applyToHTTPSOptions(credentials);
    const cluster = new Cluster(config.getCurrentCluster()?.server ?? "", credentials, image);
    const home = `/api/v1/namespaces/${cluster.namespace}`;
    await cluster.call("POST", "/api/v1/namespaces", { metadata: { name: cluster.namespace } });
    try {
      await until(
        "a service account",
        async () => (await cluster.call("GET", `${home}/serviceaccounts`)).includes('"default"'),
        200,
      );
      await cluster.watch();
      return await work(cluster);
    } finally {
      await cluster.call("DELETE", home);
      cluster.agent.destroy();
    }
  }

  /** The least that runs `true` on a node of this architecture. */
  leastJob(arch: string): Manifest {
    const spec = {
      restartPolicy: "Never",
      nodeSelector: { "kubernetes.io/arch": arch },
      tolerations: [{ key: "kubernetes.io/arch", value: arch, effect: "NoSchedule" }],
      containers: [{ name: "step", image: this.image, command: ["sh", "-c", "true"] }],
    };
    return { spec: { backoffLimit: 0, template: { spec } } };
  }

  /** One of the Jobs that are there, to be created again. */
  async copyOfJob(): Promise<Manifest> {
    return manifestSchema.parse((await this.list(this.jobs))[0]);
  }

  /** Gives its name. */
  async create({ metadata, spec }: Manifest): Promise<string> {
    const name = `bare-${randomBytes(8).toString("hex")}`;
    await this.call("POST", this.jobs, { metadata: { ...metadata, name }, spec });
    return name;
  }

  /** Removes every Job and pod, so that the controllers' backlog slows no later round. */
  async clear(): Promise<void> {
    const pods = `/api/v1/namespaces/${this.namespace}/pods`;
    await this.call("DELETE", `${this.jobs}?propagationPolicy=Background`);
    const isClear = async (): Promise<boolean> => {
      // No kubelet confirms the end of a pod on a node that has none.
      await this.call("DELETE", `${pods}?gracePeriodSeconds=0`);
      await sleep(CLEAR_AFTER_MS);
      return (await this.list(pods)).length === 0;
    };
    await until("the controllers to catch up", isClear);
  }

  /** The API server drops a watch that falls behind in a burst, so it goes on from the last change. */
  private async watch(from = ""): Promise<void> {
    const changes = await this.send("GET", `${this.jobs}?watch=true&resourceVersion=${from}`);
    let last = "";
    changes.on("end", () => setImmediate(() => this.watch(VERSION.exec(last)?.[1] ?? from).catch(() => {})));
    createInterface({ input: changes })
      .on("error", () => {})
      .on("line", (line) => {
        last = line;
        // Most lines are not parsed, as this client shares the processors with what it measures.
        if (line.startsWith(CREATED)) {
          this.created += 1;
          this.news.emit("created");
        }
        if (!line.includes(`"${COMPLETE}"`)) return;
        const { object } = changeSchema.parse(JSON.parse(line));
        if (object.status.conditions.some(({ type }) => type === COMPLETE)) this.news.emit(object.metadata.name);
      });
  }

  private async list(path: string): Promise<unknown[]> {
    return listSchema.parse(JSON.parse(await this.call("GET", `${path}?limit=1`))).items;
  }

  private async call(method: string, path: string, body?: object): Promise<string> {
    return text(await this.send(method, path, body));
  }

  private async send(method: string, path: string, body?: object): Promise<IncomingMessage> {
    const headers = { ...this.credentials.headers, "content-type": "application/json" };
    const call = request(this.server + path, { ...this.credentials, agent: this.agent, method, headers });
    const [reply]: IncomingMessage[] = await once(
      call.on("error", () => {}).end(body && JSON.stringify(body)),
      "response",
    );
    if (reply?.statusCode && reply.statusCode < 300) return reply;
    throw new Error(`${method} ${path}: ${reply && (await text(reply))}`);
  }
}
