import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Bus, type Keyring, openBus, openUpkeep, type Survey } from "@switchyard/bus";
import { startEmbeddedBus } from "@switchyard/embedded-bus";
import { type Config, storageOf } from "@switchyard/service";
import { DataDir } from "../data-dir.ts";
import { Failure } from "../failure.ts";
import { remark } from "../output/print.ts";
import { natsUrlFromEnvironment } from "../server/environment.ts";

export interface BusOptions {
  config?: string;
  dataDir?: string;
}

export interface DirectBus {
  upkeep: Bus["upkeep"];
  /** False when the bus was started only for this command, so that no service can be on it. */
  isShared: boolean;
  /** The stores. Missing streams are made; the others keep their settings. */
  open(keyring: Keyring): Promise<Bus>;
}

const log = { warn(): void {}, error(): void {} };

export const messagesIn = ({ streams }: Survey, name: string): number =>
  streams.find((each) => each.name === name)?.messages ?? 0;

/** Reaches SWITCHYARD_NATS_URL, else the bus of a running `up`, else starts one on the data folder for the while. */
export async function withBus<T>(
  options: BusOptions & { mayCreate?: boolean },
  { common }: Config,
  use: (bus: DirectBus) => Promise<T>,
): Promise<T> {
  const closers: (() => Promise<void>)[] = [];
  const { credentialsFile, caFile } = common.bus;
  async function connect(url: string, isShared: boolean): Promise<DirectBus> {
    const connection = { url, credentialsFile, caFile, log };
    const upkeep = await openUpkeep(connection);
    closers.push(upkeep.close);
    async function open(keyring: Keyring): Promise<Bus> {
      const bus = await openBus({ ...connection, keyring, storage: { ...storageOf(common), onlyIfMissing: true } });
      closers.push(bus.close);
      return bus;
    }
    return { upkeep, isShared, open };
  }
  async function connectLocally(data: DataDir): Promise<DirectBus> {
    const kept = data.read("nats-url");
    // After a kill, the file outlives its server.
    const running = kept ? await connect(kept, true).catch(() => undefined) : undefined;
    if (running) return running;
    const dataDir = join(data.path, "bus");
    if (!options.mayCreate && !existsSync(dataDir)) {
      throw new Failure(`${data.path} holds no bus; give --data-dir, or set SWITCHYARD_NATS_URL`);
    }
    const nats = await startEmbeddedBus({ dataDir, tell: remark });
    closers.push(nats.stop);
    return connect(nats.url, false);
  }
  try {
    const url = natsUrlFromEnvironment();
    return await use(await (url ? connect(url, true) : connectLocally(new DataDir(options.dataDir))));
  } finally {
    for (const close of closers.reverse()) await close();
  }
}
