import { Keyring } from "@switchyard/bus";
import { expect, onTestFinished, test } from "vitest";
import { startTestHost } from "../../../tests/support/index.ts";
import { ingest } from "../src/index.ts";

test("ingest forgets a source that left the config file, and takes webhooks without a master key", async () => {
  const source = { type: "custom", secret: "a-webhook-secret" };
  const first = await startTestHost({ services: [ingest], config: { sources: { kept: source, gone: source } } });
  onTestFinished(first.stop);
  const keyless = await startTestHost({
    services: [ingest],
    config: { sources: { kept: source } },
    keyring: new Keyring(undefined),
    nats: first.nats,
  });
  onTestFinished(keyless.stop);
  const headers = { "x-switchyard-token": source.secret };
  expect((await keyless.request("POST", "/hooks/kept", { event: "deploy" }, headers)).status).toBe(202);
  expect(await first.bus.sources.names()).toEqual(["kept"]);
});
