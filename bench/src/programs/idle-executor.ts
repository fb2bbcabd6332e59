import { tmpdir } from "node:os";
import { Keyring } from "@switchyard/bus";
import { type Backend, executorOn } from "@switchyard/executor";
import { createLog, parseConfig, startHost } from "@switchyard/service";

// The real executor on a backend whose steps succeed at once, so that only Switchyard's own work is measured.

const nothing = (): Promise<void> => Promise.resolve();
const unsupported = (): Promise<never> => Promise.reject(new Error("this backend runs only plain steps"));

const backend: Backend = {
  async run(_step, control) {
    await control.started();
    return { outcome: "succeeded", exitCode: 0, files: { plain: Buffer.alloc(0), secret: Buffer.alloc(0) } };
  },
  attach: unsupported,
  openShell: unsupported,
  cleanUp: nothing,
  release: nothing,
  sweep: nothing,
  close: nothing,
};

const { SWITCHYARD_NATS_URL: natsUrl = "", SWITCHYARD_MASTER_KEY: masterKey } = process.env;
const host = await startHost({
  config: parseConfig({ file: "config", text: "", env: {} }, [executorOn(async () => backend)]),
  settings: {
    adminToken: undefined,
    dataDir: tmpdir(),
    executor: "idle",
    defaultImage: undefined,
    namespace: undefined,
  },
  natsUrl,
  keyring: new Keyring(masterKey),
  listen: { host: "127.0.0.1", port: 0 },
  log: createLog("info", "json"),
});
await host.ready;
console.log(JSON.stringify({ port: host.port, msg: "ready" }));
process.once("SIGTERM", () => void host.stop().then(() => process.exit()));
