import { randomBytes } from "node:crypto";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { findServer } from "./find-server.ts";
import { lockFolder } from "./folder-lock.ts";
import { type ServerProcess, spawnServer } from "./server-process.ts";

const USER = "switchyard";
const ANY_PORT = -1;

export interface EmbeddedBusOptions {
  /** Made if missing. One server at a time may use it. */
  dataDir: string;
  /** Whether each write reaches the disk before it is acknowledged. On unless `false`. */
  sync?: boolean;
  /** Random unless given. The members of a cluster need the same one. */
  password?: string;
  /** More lines for the server's config file. */
  extraConfig?: string;
  env?: NodeJS.ProcessEnv;
  /** Hears what a person should know, such as that a download has begun. */
  tell?(message: string): void;
  /** Called when the server ends without being told to, with the end of its log. */
  onCrash?(log: string): void;
}

export interface EmbeddedBus {
  /** On loopback, with credentials. */
  url: string;
  /** The server's process id, while it runs. */
  pid(): number | undefined;
  /** Ends the server, but keeps its folder, port and credentials for `resume`. */
  halt(signal?: NodeJS.Signals): Promise<void>;
  resume(): Promise<void>;
  /** Ends the server and frees its folder. The data stays. */
  stop(): Promise<void>;
}

/** Runs a nats-server with JetStream that lives no longer than this process. */
export async function startEmbeddedBus(options: EmbeddedBusOptions): Promise<EmbeddedBus> {
  const { env = process.env, tell = (): void => {}, password = randomBytes(24).toString("hex") } = options;
  const folder = resolve(options.dataDir);
  const configFile = join(folder, "nats.conf");
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const lock = await lockFolder(folder);
  let server: ServerProcess | undefined;
  let port = ANY_PORT;

  async function resume(): Promise<void> {
    if (server) return;
    const command = await findServer(env, tell);
    await writeFile(configFile, configText(folder, port, password, options), { mode: 0o600 });
    const started = await spawnServer(command, configFile, env).finally(() => rm(configFile, { force: true }));
    [server, port] = [started, started.port];
    void started.ended.then((log) => {
      if (server !== started) return;
      server = undefined;
      options.onCrash?.(log);
    });
  }

  async function halt(signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
    const running = server;
    server = undefined;
    await running?.stop(signal);
  }

  async function stop(): Promise<void> {
    await halt();
    await new Promise((closed) => lock.close(closed));
  }

  await resume().catch(async (error) => {
    await stop();
    throw error;
  });
  const url = `nats://${USER}:${encodeURIComponent(password)}@127.0.0.1:${port}`;
  return { url, pid: () => server?.pid, halt, resume, stop };
}

function configText(folder: string, port: number, password: string, options: EmbeddedBusOptions): string {
  return [
    'host: "127.0.0.1"',
    `port: ${port}`,
    `authorization { user: "${USER}", password: ${JSON.stringify(password)} }`,
    `jetstream { store_dir: ${JSON.stringify(folder)}, sync_interval: "${options.sync === false ? "2m" : "always"}" }`,
    options.extraConfig ?? "",
  ].join("\n");
}
