import { join } from "node:path";
import { expect, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_TOKEN, testFolder } from "../support/index.ts";
import { deliver } from "../support/ledger.ts";
import { tracedNats } from "../support/sync-trace.ts";

const cli = useBuiltCli();

test.each([
  ["by default", "{}", ["write", "sync", "acknowledge"]],
  ["at JetStream's own interval", "bus: { sync: false }", ["write", "acknowledge"]],
])("%s, the embedded NATS takes an event with these system calls", async (_when, config, calls) => {
  const folder = testFolder();
  const nats = await tracedNats(folder);
  const env = { PATH: `${folder}:${process.env.PATH}`, SWITCHYARD_TOKEN: TEST_TOKEN };
  const server = await cli.up(["--data-dir", join(folder, "data"), "--config", cli.write("sync.yaml", config)], {
    env,
  });
  await deliver([{ request: httpClient(server.url, TEST_TOKEN) }], "one");
  expect(await nats.firstEvent()).toEqual(calls);
  await server.stop();
});
