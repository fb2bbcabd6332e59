import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import type { IncomingMessage } from "node:http";
import { Agent, type RequestOptions, request } from "node:https";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { KubeConfig } from "@kubernetes/client-node";
import { z } from "zod";
import { insist } from "../figures.ts";
import { until } from "./rig.ts";

const changeSchema = z.object({
  type: z.string(),
  object: z.object({
    metadata: z.object({ name: z.string() }),
    status: z.object({ conditions: z.array(z.object({ type: z.string() })).default([]) }),
  }),
});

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

  /** The least that runs `true` on a node of this architecture. Gives its name. */
  async createJob(arch: string): Promise<string> {
    const name = `bare-${randomBytes(8).toString("hex")}`;
    const spec = {
      restartPolicy: "Never",
      nodeSelector: { "kubernetes.io/arch": arch },
      tolerations: [{ key: "kubernetes.io/arch", value: arch, effect: "NoSchedule" }],
      containers: [{ name: "step", image: this.image, command: ["sh", "-c", "true"] }],
    };
    await this.call("POST", this.jobs, { metadata: { name }, spec: { backoffLimit: 0, template: { spec } } });
    return name;
  }

  /** Waits until the controllers have made a pod for every Job, so that their backlog slows no later round. */
  settle(): Promise<void> {
    const schema = z.object({ items: z.array(z.object({ status: z.object({ startTime: z.string().optional() }) })) });
    const isSettled = async (): Promise<boolean> =>
      schema.parse(JSON.parse(await this.call("GET", this.jobs))).items.every(({ status }) => status.startTime);
    return until("the controllers to catch up", isSettled, 1000);
  }

  private async watch(): Promise<void> {
    const changes = await this.send("GET", `${this.jobs}?watch=true`);
    createInterface({ input: changes })
      .on("error", () => {})
      .on("line", (line) => {
        const { type, object } = changeSchema.parse(JSON.parse(line));
        if (type === "ADDED") {
          this.created += 1;
          this.news.emit("created");
        }
        if (object.status.conditions.some((condition) => condition.type === "Complete"))
          this.news.emit(object.metadata.name);
      });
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
