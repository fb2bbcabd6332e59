import { randomBytes } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type JetStreamClient, type JetStreamManager, jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect, type NatsConnection } from "@nats-io/transport-node";
import { findServer } from "@switchyard/embedded-bus";
import { persist } from "../persist.ts";
import { Cable } from "./cable.ts";
import { freePort, LOOPBACK } from "./ports.ts";
import { Program } from "./program.ts";

const NODES = ["nats-1", "nats-2", "nats-3"];
const USER = "chaos";
const REQUEST_MS = 3000;
const REJOIN_MS = 3000;

export interface Client {
  nats: NatsConnection;
  js: JetStreamClient;
  manager: JetStreamManager;
}

interface Route {
  from: string;
  to: string;
  cable: Cable;
}

/** Three NATS nodes on loopback, set up as the chart does, whose routes all pass through cables. */
export class Cluster {
  private splitUntil = 0;

  private constructor(
    readonly nodes: Program[],
    private readonly routes: Route[],
    private readonly password: string,
    /** What JetStream may store on each node. */
    readonly storeBytes: number,
  ) {}

  static async prepare(folder: string, storeBytes: number): Promise<Cluster> {
    const server = await findServer(process.env, console.error);
    const password = randomBytes(16).toString("hex");
    const plans = await Promise.all(
      NODES.map(async (name) => ({ name, port: await freePort(), routePort: await freePort() })),
    );
    const routes: Route[] = [];
    for (const { name: from } of plans) {
      for (const { name: to, routePort } of plans) {
        if (from !== to) routes.push({ from, to, cable: await Cable.to(routePort) });
      }
    }
    // Nodes tell each other where they listen, and would use that to go around the cables.
    const nowhere = await Cable.to(await freePort());
    nowhere.cut();
    const nodes: Program[] = [];
    for (const { name, port, routePort } of plans) {
      const peers = routes.filter(({ from }) => from === name).map(({ cable }) => `nats://${cable.address}`);
      const config = {
        server_name: name,
        listen: `${LOOPBACK}:${port}`,
        authorization: { user: USER, password },
        jetstream: { store_dir: join(folder, name), max_file_store: storeBytes },
        cluster: { name: "chaos", listen: `${LOOPBACK}:${routePort}`, advertise: nowhere.address, routes: peers },
      };
      const file = join(folder, `${name}.conf`);
      await writeFile(file, JSON.stringify(config, null, 2));
      const launch = { command: [server, "--config", file], env: { PATH: process.env.PATH } };
      nodes.push(new Program(name, port, { ...launch, logFile: join(folder, `${name}.log`) }));
    }
    return new Cluster(nodes, routes, password, storeBytes);
  }

  get url(): string {
    return this.nodes.map(({ port }) => `nats://${USER}:${this.password}@${LOOPBACK}:${port}`).join();
  }

  /** Cuts a node's routes, and gives the call that mends them. */
  cutOff({ name }: Program): () => void {
    const cables = this.routes.filter(({ from, to }) => from === name || to === name).map(({ cable }) => cable);
    for (const cable of cables) cable.cut();
    this.splitUntil = Number.POSITIVE_INFINITY;
    return () => {
      for (const cable of cables) cable.mend();
      this.splitUntil = Date.now() + REJOIN_MS;
    };
  }

  wasSplitSince(time: number): boolean {
    return this.splitUntil > time;
  }

  /** On a connection of its own, so that another try can reach another node. */
  async use<T>(work: (client: Client) => Promise<T>): Promise<T> {
    const servers = this.nodes.map(({ port }) => `${LOOPBACK}:${port}`);
    const nats = await connect({ servers, user: USER, pass: this.password, timeout: REQUEST_MS });
    try {
      const options = { timeout: REQUEST_MS, checkAPI: false };
      return await work({ nats, js: jetstream(nats, options), manager: await jetstreamManager(nats, options) });
    } finally {
      await nats.close();
    }
  }

  /** Repeats the work through any outage. */
  insist<T>(what: string, work: (client: Client) => Promise<T | undefined>): Promise<T> {
    return persist(what, () => this.use(work));
  }

  leaderOf(stream: string): Promise<Program> {
    return this.insist(`find the leader of ${stream}`, async ({ manager }) => {
      const { cluster } = await manager.streams.info(stream);
      return this.nodes.find(({ name }) => name === cluster?.leader);
    });
  }
}
