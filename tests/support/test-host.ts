import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Keyring, newMasterKey, openBus, type StorageSettings } from "@switchyard/bus";
import { type EmbeddedBusOptions, startEmbeddedBus } from "@switchyard/embedded-bus";
import { createLog, type Limits, parseConfig, type Service, type Settings, startHost } from "@switchyard/service";
import { onTestFinished } from "vitest";
import { httpClient } from "./http-client.ts";

export const TEST_TOKEN = "test-token";
export const TEST_MASTER_KEY = newMasterKey();

// TEST_LOG=debug shows what the services log.
const log = createLog(process.env.TEST_LOG ? "debug" : "silent", "text");

export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), "switchyard-test-"));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 3 }) };
}

/** A folder that goes when the test ends. */
export function testFolder() {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  return path;
}

/** A real nats-server in a folder of its own, which `stop` removes. */
export async function startTestNats(options: Partial<EmbeddedBusOptions> = {}) {
  const folder = scratchFolder();
  const nats = await startEmbeddedBus({ dataDir: folder.path, sync: false, ...options });
  return { ...nats, stop: () => nats.stop().finally(folder.remove) };
}

/** A real nats-server with every store open on it. */
export async function startTestBus(storage?: StorageSettings) {
  const nats = await startTestNats();
  const bus = await openBus({ url: nats.url, keyring: new Keyring(TEST_MASTER_KEY), storage, log });
  return { bus, nats, stop: () => bus.close().finally(nats.stop) };
}

interface TestHostOptions {
  services: Service[];
  /** The config file's content. */
  config?: object;
  settings?: Partial<Settings>;
  limits?: Partial<Limits>;
  keyring?: Keyring;
  /** A server to share with another host, which stays up after `stop`. */
  nats?: Awaited<ReturnType<typeof startTestNats>>;
}

/** Runs services in this process, as `switchyard serve` does, and resolves once they are ready. */
export async function startTestHost(options: TestHostOptions) {
  const source = { file: "config.yaml", text: JSON.stringify(options.config ?? {}), env: process.env };
  const config = parseConfig(source, options.services);
  Object.assign(config.common.limits, options.limits);
  config.common.publicUrl ??= options.settings?.publicUrl;
  const nats = options.nats ?? (await startTestNats());
  const folder = scratchFolder();
  const defaults = { adminToken: TEST_TOKEN, executor: "process", defaultImage: undefined, namespace: undefined };
  const settings = { ...defaults, dataDir: folder.path, ...options.settings };
  const keyring = options.keyring ?? new Keyring(TEST_MASTER_KEY);
  const listen = { host: "127.0.0.1", port: 0 };
  const host = await startHost({ config, settings, natsUrl: nats.url, keyring, listen, log });
  async function stop() {
    await host.stop();
    if (!options.nats) await nats.stop();
    folder.remove();
  }
  const bus = await host.ready.catch(async (error) => {
    await stop();
    throw error;
  });
  const url = `http://127.0.0.1:${host.port}`;
  return { url, bus, nats, dataDir: settings.dataDir, request: httpClient(url, TEST_TOKEN), stop };
}
