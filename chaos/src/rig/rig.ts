import { randomBytes } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { persist } from "../persist.ts";
import { Cluster } from "./cluster.ts";
import { freePort, LOOPBACK } from "./ports.ts";
import { Program } from "./program.ts";

/** The gateway serves only agents, and the operator needs Kubernetes. */
export const SERVICES = ["ingest", "matcher", "dispatcher", "executor", "notifier", "api"] as const;
type Service = (typeof SERVICES)[number];

const REPLICAS = [1, 2];
/** A sender waits a little longer than the 4 s within which it is promised an answer. */
const REPLY_MS = 5000;

export interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

/** The cluster and two replicas of each service, with their files and logs in one folder. */
export class Rig {
  private constructor(
    readonly cluster: Cluster,
    private readonly services: Program[],
    private readonly token: string,
  ) {}

  static async prepare(folder: string, entry: string, storeBytes: number): Promise<Rig> {
    const cluster = await Cluster.prepare(folder, storeBytes);
    const config = join(folder, "config.yaml");
    await writeFile(config, "bus: { replicas: 3 }\n");
    const token = randomBytes(24).toString("hex");
    const env = {
      PATH: process.env.PATH,
      SWITCHYARD_NATS_URL: cluster.url,
      SWITCHYARD_TOKEN: token,
      SWITCHYARD_MASTER_KEY: randomBytes(32).toString("base64"),
    };
    // The executors share a data folder, as those on Kubernetes share their Jobs.
    const flags = ["--host", LOOPBACK, "--config", config, "--data-dir", join(folder, "data"), "--executor", "process"];
    const services: Program[] = [];
    for (const service of SERVICES) {
      for (const replica of REPLICAS) {
        const [name, port] = [`${service}-${replica}`, await freePort()];
        const command = [process.execPath, entry, "serve", service, "--port", String(port), ...flags];
        services.push(new Program(name, port, { command, env, logFile: join(folder, `${name}.log`) }));
      }
    }
    return new Rig(cluster, services, token);
  }

  get programs(): Program[] {
    return [...this.cluster.nodes, ...this.services];
  }

  replicasOf(service: Service): Program[] {
    return this.services.filter(({ name }) => name.startsWith(service));
  }

  /** All at once, as any service may start first. */
  async start(): Promise<void> {
    for (const program of this.programs) program.start();
    await this.untilReady();
  }

  async untilReady(replicas = this.services): Promise<void> {
    for (const replica of replicas) await persist(`start ${replica.name}`, () => this.call(replica, "/readyz"));
  }

  /** The body of a 2xx reply. Any other reply, or none, throws. */
  async call({ name, port }: Program, path: string, { headers, ...call }: Call = {}): Promise<unknown> {
    const reply = await fetch(`http://${LOOPBACK}:${port}${path}`, {
      ...call,
      headers: { authorization: `Bearer ${this.token}`, "content-type": "application/json", ...headers },
      signal: AbortSignal.timeout(REPLY_MS),
    });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`${name} answered ${reply.status}: ${text}`);
    return reply.headers.get("content-type")?.includes("json") ? JSON.parse(text) : text;
  }

  /** Asks the replicas in turn, beginning with the one at `first`, until one answers 2xx. */
  insist(service: Service, path: string, call: Call = {}, first = 0, onFailure = (): void => {}): Promise<unknown> {
    const replicas = this.replicasOf(service);
    let turn = first;
    return persist(`${call.method ?? "GET"} ${path}`, async () => {
      const replica = replicas[turn++ % replicas.length];
      try {
        return replica && (await this.call(replica, path, call));
      } catch (error) {
        onFailure();
        throw error;
      }
    });
  }
}
