import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { type Bus, BusUnavailableError, type Keyring, openBus } from "@switchyard/bus";
import type { FastifyBaseLogger, FastifyInstance } from "fastify";
import { collectDefaultMetrics, Gauge, Registry } from "prom-client";
import type { Config } from "./config-file.ts";
import { storageOf } from "./config-schema.ts";
import { createApp } from "./http-app.ts";
import { receivingOptions, refuseConnection } from "./receiving.ts";
import type { RunningService, Settings } from "./service.ts";

const RETRY_MS = 500;
const DRAIN_MS = 5000;
// Longer than a load balancer's usual 60 s, so that it never reuses a connection that is closing.
const KEEP_ALIVE_MS = 72_000;

export interface HostOptions {
  config: Config;
  settings: Omit<Settings, "limits" | "publicUrl">;
  natsUrl: string;
  keyring: Keyring;
  /** Port 0 takes any free one. */
  listen: { host: string; port: number };
  log: FastifyBaseLogger;
}

export interface Host {
  port: number;
  /** Resolves once every service has started, however long the bus takes to appear. Rejects if one cannot start. */
  ready: Promise<Bus>;
  /** Finishes the requests in hand, stops the services, and closes the bus. */
  stop(): Promise<void>;
}

/** Runs services behind one HTTP port. Resolves once that port answers, which is before the bus is needed. */
export async function startHost(options: HostOptions): Promise<Host> {
  const { config, log } = options;
  const { limits, publicUrl, bus: busConfig } = config.common;
  const settings: Settings = { ...options.settings, limits, publicUrl };
  const stopping = new AbortController();
  const running: RunningService[] = [];
  let bus: Bus | undefined;
  let waitingFor: string | undefined = "the services are starting";

  function whyNotReady(): string | undefined {
    if (stopping.signal.aborted) return "the process is shutting down";
    return waitingFor ?? (bus?.isConnected() ? undefined : "the bus is unavailable: reconnecting");
  }
  const ownMetrics = processMetrics(config, () => bus?.isConnected() ?? false);
  const newApp = (metrics: Registry): FastifyInstance =>
    createApp({ log, bodyLimit: limits.bodyBytes, registries: [metrics, ownMetrics], whyNotReady });

  // Fastify takes no routes once it serves, so a bare app answers until the services have added theirs to another.
  let app = newApp(new Registry());
  await app.ready();
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, ...receivingOptions(limits) }, (request, reply) =>
    app.routing(request, reply),
  );
  server.on("clientError", (error, socket) => refuseConnection(limits, error, socket));
  await once(server.listen(options.listen), "listening");
  const { address, family, port } = server.address() as AddressInfo;
  const ownHost = ["0.0.0.0", "::"].includes(address) ? "127.0.0.1" : family === "IPv6" ? `[${address}]` : address;
  settings.ownUrl = `http://${ownHost}:${port}`;

  async function startServices(): Promise<Bus> {
    const { credentialsFile, caFile } = busConfig;
    const { natsUrl: url, keyring } = options;
    // A pool's executors have a config file of their own, whose defaults must not drop copies or shorten retention.
    const onlyIfMissing = config.services.every(({ service }) => service.name === "executor");
    const storage = { ...storageOf(config.common), onlyIfMissing };
    const opened = await openBus({ url, credentialsFile, caFile, keyring, storage, log });
    bus = opened;
    const metrics = new Registry();
    const full = newApp(metrics);
    for (const { service, config: own } of config.services) {
      const context = { bus: opened, config: own, settings, metrics, log: log.child({ service: service.name }) };
      full.register(async (http) => void running.push(await service.start({ ...context, http })));
    }
    await full.ready();
    [app, waitingFor] = [full, undefined];
    return opened;
  }

  async function stopServices(): Promise<void> {
    const report = (err: unknown): void => log.error({ err }, "a service did not stop cleanly");
    await Promise.all(running.splice(0).map((service) => service.stop().catch(report)));
  }

  async function keepStarting(): Promise<Bus> {
    for (;;) {
      try {
        return await startServices();
      } catch (error) {
        await stopServices();
        await bus?.close();
        if (!(error instanceof BusUnavailableError)) throw error;
        if (waitingFor !== error.message) log.warn({ reason: error.message }, "waiting for the bus");
        waitingFor = error.message;
        await sleep(RETRY_MS, undefined, { signal: stopping.signal });
      }
    }
  }

  const ready = keepStarting();
  const settled = ready.catch(() => {});
  async function shutDown(): Promise<void> {
    stopping.abort();
    await settled;
    await Promise.all([drain(server), stopServices()]);
    await app.close();
    await bus?.close();
  }
  let stopped: Promise<void> | undefined;
  return { port, ready, stop: () => (stopped ??= shutDown()) };
}

function processMetrics({ services }: Config, isConnected: () => boolean): Registry {
  const register = new Registry();
  collectDefaultMetrics({ register });
  new Gauge({
    name: "switchyard_bus_connected",
    help: "1 while the process is connected to NATS",
    registers: [register],
    collect(): void {
      this.set(Number(isConnected()));
    },
  });
  const running = new Gauge({
    name: "switchyard_service_info",
    help: "1 for each service that the process runs",
    labelNames: ["component"],
    registers: [register],
  });
  for (const { service } of services) running.set({ component: service.name }, 1);
  return register;
}

async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  await new Promise((closed) => server.close(closed));
  clearInterval(sweep);
  clearTimeout(deadline);
}
