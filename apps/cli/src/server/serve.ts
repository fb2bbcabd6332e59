import { DataDir } from "../data-dir.ts";
import { keyringWith, logFromEnvironment, natsUrlFromEnvironment, variable } from "./environment.ts";
import { launch } from "./launch.ts";
import { Lifetime } from "./lifetime.ts";
import { loadConfig } from "./load-config.ts";

/** The services that cannot work without each variable. */
const NEEDED_BY: Record<string, string[]> = {
  SWITCHYARD_TOKEN: ["api"],
  SWITCHYARD_MASTER_KEY: ["api", "dispatcher", "executor", "gateway"],
};

export interface ServerOptions {
  host: string;
  port: number;
  dataDir?: string;
  config?: string;
  executor: string;
}

export async function serve(names: string[], options: ServerOptions): Promise<void> {
  const natsUrl = natsUrlFromEnvironment();
  if (!natsUrl) throw new Error('SWITCHYARD_NATS_URL is not set; "switchyard up" brings its own NATS');
  for (const [name, services] of Object.entries(NEEDED_BY)) {
    const needy = names.find((each) => services.includes(each));
    if (needy && !variable(name)) throw new Error(`${name} is not set, and the ${needy} service needs it`);
  }
  const log = logFromEnvironment("info", "json");
  const keyring = keyringWith(variable("SWITCHYARD_MASTER_KEY"));
  const config = await loadConfig(options.config, names);
  const dataDir = new DataDir(options.dataDir).path;
  const adminToken = variable("SWITCHYARD_TOKEN");
  await Lifetime.of(async (lifetime) => {
    const server = await launch(lifetime, { ...options, config, natsUrl, dataDir, adminToken, keyring, log });
    if (server) log.info({ services: names, port: server.port }, "ready");
    await lifetime.over;
    log.info("stopping");
  });
}
