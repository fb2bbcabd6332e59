import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Keyring, openBus } from "@switchyard/bus";
import { createLog } from "@switchyard/service";
import { expect } from "vitest";
import { httpClient, TEST_MASTER_KEY, TEST_TOKEN, until } from "../../support/index.ts";

/** `switchyard up`, and short ways to prepare what a page should show. */
export async function startServer(cli, config = {}) {
  const file = cli.write("config.yaml", JSON.stringify({ bus: { sync: false }, ...config }));
  const server = await cli.up(["--config", file, "--data-dir", "data"], {
    env: { SWITCHYARD_TOKEN: TEST_TOKEN, SWITCHYARD_MASTER_KEY: TEST_MASTER_KEY },
  });
  const request = httpClient(server.url, TEST_TOKEN);
  async function call(method, path, body = undefined) {
    const { status, text, json } = await request(method, path, body);
    expect(status, text).toBeLessThan(300);
    return json;
  }
  const api = (method, path, body = undefined) => call(method, `/api/v1${path}`, body);
  return {
    ...server,
    request,
    api,
    async onBus(use) {
      const url = readFileSync(join(cli.folder, "data/nats-url"), "utf8").trim();
      const bus = await openBus({ url, keyring: new Keyring(TEST_MASTER_KEY), log: createLog("silent", "text") });
      await use(bus).finally(() => bus.close());
    },
    send: async (event) => (await call("POST", "/hooks/events", event)).events[0].id,
    tokenFor: async (role, name = role) => (await api("POST", "/tokens", { name, role })).token,
    runOf: (pipeline, status) =>
      until(
        `${pipeline} to be ${status}`,
        async () => (await api("GET", `/runs?pipeline=${pipeline}&status=${status}`)).items[0],
      ),
  };
}
