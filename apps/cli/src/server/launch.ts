import { join } from "node:path";
import type { Bus, Keyring } from "@switchyard/bus";
import { type Config, type HostOptions, startHost, startTracing } from "@switchyard/service";
import { hintFor } from "@switchyard/values";
import { codeOf, EXIT, Failure } from "../failure.ts";
import { remark } from "../output/print.ts";
import { variable } from "./environment.ts";
import type { Lifetime } from "./lifetime.ts";

export interface Launch {
  config: Config;
  /** Without it, an embedded server starts in the data folder. */
  natsUrl: string | undefined;
  dataDir: string;
  adminToken: string | undefined;
  signInCode?: string;
  keyring: Keyring;
  executor: string;
  /** No other process will adopt this one's steps. */
  alone?: boolean;
  host: string;
  port: number;
  log: HostOptions["log"];
}

/** Starts the services. Gives `undefined` if the lifetime ends before they are ready. */
export async function launch(
  lifetime: Lifetime,
  options: Launch,
): Promise<{ bus: Bus; port: number; natsUrl: string } | undefined> {
  const { config, dataDir, adminToken, signInCode, keyring, executor, alone, log } = options;
  const listen = { host: options.host, port: options.port };
  if (config.services.some(({ service }) => service.name === "executor")) await checkExecutor(executor);
  const names = config.services.map(({ service }) => service.name);
  const tracing = await startTracing(alone ? "switchyard" : `switchyard-${names.join("-")}`);
  lifetime.defer(() => tracing?.stop());
  const natsUrl = options.natsUrl ?? (await embedBus(lifetime, options));
  const [defaultImage, namespace] = [variable("SWITCHYARD_DEFAULT_IMAGE"), variable("SWITCHYARD_NAMESPACE")];
  const settings = { adminToken, signInCode, dataDir, executor, alone, defaultImage, namespace };
  const host = await startHost({ config, settings, natsUrl, keyring, listen, log }).catch((error) => {
    if (codeOf(error) !== "EADDRINUSE") throw error;
    throw new Error(`port ${listen.port} is in use; choose another with --port`);
  });
  lifetime.defer(host.stop);
  const bus = await Promise.race([host.ready, lifetime.over]);
  return bus && { bus, port: host.port, natsUrl };
}

async function embedBus(lifetime: Lifetime, { dataDir, config }: Launch): Promise<string> {
  const { startEmbeddedBus } = await import("@switchyard/embedded-bus");
  const nats = await startEmbeddedBus({
    dataDir: join(dataDir, "bus"),
    sync: config.common.bus.sync,
    tell: remark,
    onCrash: (log) => lifetime.end(new Error(`the embedded nats-server stopped:\n${log}`)),
  });
  lifetime.defer(nats.stop);
  return nats.url;
}

/** Checked before anything starts, and not by the flag's parser, as the names come with the executor's code. */
async function checkExecutor(name: string): Promise<void> {
  const { BACKEND_NAMES } = await import("@switchyard/executor");
  if (!BACKEND_NAMES.includes(name))
    throw new Failure(`--executor cannot be "${name}"${hintFor(name, BACKEND_NAMES)}`, EXIT.usage);
}
