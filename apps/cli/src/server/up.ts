import { randomBytes } from "node:crypto";
import { stat } from "node:fs/promises";
import { newMasterKey } from "@switchyard/bus";
import { DataDir } from "../data-dir.ts";
import { print } from "../output/print.ts";
import { printFields } from "../output/table.ts";
import { paint } from "../output/text.ts";
import { keyringWith, logFromEnvironment, natsUrlFromEnvironment, variable } from "./environment.ts";
import { launch } from "./launch.ts";
import { Lifetime } from "./lifetime.ts";
import { loadConfig } from "./load-config.ts";
import { pipelineFolder } from "./pipeline-folder.ts";
import type { ServerOptions } from "./serve.ts";
import { SERVICE_NAMES } from "./services.ts";

// The operator needs a cluster with the Pipeline resource installed.
const UP_SERVICES = SERVICE_NAMES.filter((name) => name !== "operator");
const ANY_ADDRESS = ["0.0.0.0", "::"];

export interface UpOptions extends ServerOptions {
  pipelines?: string;
}

export async function up(options: UpOptions): Promise<void> {
  const { host, executor, pipelines } = options;
  if (pipelines !== undefined && !(await stat(pipelines).catch(() => undefined))?.isDirectory()) {
    throw new Error(`--pipelines: there is no folder ${pipelines}`);
  }
  // The folder goes first, so that no event can arrive before its pipeline is stored.
  const config = await loadConfig(options.config, UP_SERVICES, pipelines ? [pipelineFolder(pipelines)] : []);
  const log = logFromEnvironment("info", process.stderr.isTTY ? "text" : "json");
  const natsUrl = natsUrlFromEnvironment();
  const data = new DataDir(options.dataDir);
  const adminToken = variable("SWITCHYARD_TOKEN") ?? data.keep("token", () => randomBytes(24).toString("hex"));
  const keyring = keyringWith(variable("SWITCHYARD_MASTER_KEY") ?? data.keep("master-key", newMasterKey));
  const signInCode = randomBytes(16).toString("base64url");

  await Lifetime.of(async (lifetime) => {
    const own = { config, natsUrl, dataDir: data.path, adminToken, signInCode, keyring, log, alone: true };
    const server = await launch(lifetime, { ...options, ...own });
    if (!server) return;
    data.write("port", String(server.port));
    lifetime.defer(() => data.remove("port"));
    if (!natsUrl) data.write("nats-url", server.natsUrl);
    lifetime.defer(() => data.remove("nats-url"));
    const urlAt = (name: string): string => `http://${name.includes(":") ? `[${name}]` : name}:${server.port}`;
    print(`${paint("green", "Switchyard is ready")} at ${urlAt(host)}`);
    printFields({
      Console: `${urlAt(ANY_ADDRESS.includes(host) ? "127.0.0.1" : host)}/console/#sign-in=${signInCode}`,
      Data: data.path,
      Token: variable("SWITCHYARD_TOKEN") ? "from SWITCHYARD_TOKEN" : `in ${data.path}/token`,
      Executor: executor,
      Pipelines: pipelines && `${pipelines} (reloaded on change)`,
    });
    await lifetime.over;
  });
}
